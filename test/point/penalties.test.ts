// People write a huge penalty for "forbidden". It must not blur the ordinary rewards, least of all in single precision.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { currentSlot } from '../../src/model/slot.ts';
import { tabulate } from '../../src/model/table.ts';
import { solvePointBased } from '../../src/solve/point/solve-point-based.ts';
import { NO_DEADLINE } from '../../src/support/deadline.ts';
import { problemFrom } from '../support/analysed.ts';
import { beliefTreeValue } from '../support/belief-tree.ts';
import { assertClose } from '../support/close.ts';
import { randomModel } from '../support/random-model.ts';
import { agentValue } from './beliefs.ts';
import { assertMet, checkBounds } from './support.ts';

const PENALTIES = [1e3, 1e9, 1e12, 1e15];

/** The last action is penalised in one value of the first variable. */
function penalised(model, penalty) {
  const term = tabulate([currentSlot(0)], [model.states[0].values.length], ([value]) => (value === 0 ? -penalty : 0));
  const last = model.actions.at(-1);
  return { ...model, actions: [...model.actions.slice(0, -1), { ...last, rewards: [...last.rewards, term] }] };
}

test('beside a penalty the bounds hold and meet on a finite horizon, and the agent earns the lower', () => {
  for (let seed = 0; seed < 24; seed++) {
    const model = penalised(randomModel(seed, { horizon: 3, actions: 3, visible: seed % 2 }), PENALTIES[seed % 4]);
    const solution = checkBounds(model, beliefTreeValue(model), `seed ${seed}`, { works: [0, 3e8] });
    assertMet(solution, 1e-4, `seed ${seed}`);
    assertClose(agentValue(model, solution.valueFunction), solution.lower, 1e-5);
  }
});

for (const horizon of ['', 'horizon 1000']) {
  test(`a penalty in a state that can be avoided leaves the tiger's value as it is ${horizon}`, () => {
    for (const penalty of PENALTIES) {
      const { model } = problemFrom(`
        model Tiger discount 0.95 ${horizon}
        state Left, Doomed: bool
        observation Growl: bool
        initial { Doomed = false }
        default { reward if Doomed then -${penalty} else 0 }
        action Listen { Growl ~ bernoulli(if Left' then 0.85 else 0.15)  reward -1 }
        action OpenLeft { Left' ~ bernoulli(0.5)  reward if Left then -100 else 10 }
        action OpenRight { Left' ~ bernoulli(0.5)  reward if Left then 10 else -100 }
        action Jump { Doomed' ~ bernoulli(if Doomed then 1 else 0.01)  reward 50 }`);
      const { lower, upper, converged } = solvePointBased(model, { maxWork: 1e9 }, NO_DEADLINE);
      assert.ok(converged && lower <= 19.371369 && upper >= 19.371368, `${penalty}: ${lower} to ${upper}`);
      assertClose([lower, upper], [19.371368, 19.371368], 1e-5);
    }
  });
}
