import assert from 'node:assert/strict';
import { test } from 'node:test';
import { valueAtStart } from '../../src/model/evaluate.ts';
import { isAllowed } from '../../src/model/model.ts';
import { vectorCount } from '../../src/model/value-function.ts';
import { solvePointBased } from '../../src/solve/point/solve-point-based.ts';
import { solveExact } from '../../src/solve/exact/value-iteration.ts';
import { NO_DEADLINE } from '../../src/support/deadline.ts';
import { OutOfTimeError } from '../../src/support/errors.ts';
import { engine, problemIn } from '../support/analysed.ts';
import { beliefTreeValue } from '../support/belief-tree.ts';
import { assertClose } from '../support/close.ts';
import { randomModel, withConditions } from '../support/random-model.ts';
import { assertMet, checkBounds } from './support.ts';

const SHAPES = {
  'plain models': {},
  'a visible variable': { visible: 1, variables: 3 },
  'a start spread over two visible variables': { visible: 2, variables: 3 },
  'nothing hidden': { visible: 2, variables: 2 },
  'two observation variables': { observations: 2, variables: 2, values: 2 },
  'same-slice arcs and rewards on what follows': { sameSlice: true, variables: 3 },
  'no noise, and ties': { deterministic: true, tied: true, variables: 4, visible: 1 },
};

for (const [name, shape] of Object.entries({
  ...SHAPES,
  'variables beyond the reach of the horizon': { variables: 5, horizon: 2, actions: 2, observations: 1 },
  'discount 1': { discount: 1, horizon: 4, variables: 2, actions: 2 },
  'actions for some stages': { staged: true, horizon: 4, variables: 2, values: 2 },
})) {
  test(`on a finite horizon the bounds hold and meet: ${name}`, () => {
    for (let seed = 0; seed < 12; seed++) {
      const model = randomModel(seed, shape);
      assertMet(checkBounds(model, beliefTreeValue(model), `seed ${seed}`, { precision: 1e-6 }), 1e-6, `seed ${seed}`);
    }
  });
}

/** Value iteration that is cut short is still right to within its residual, at discount 0.5. */
function stopWhenLarge(stage) {
  if (vectorCount(stage) > 30) throw new OutOfTimeError();
}

for (const [name, shape] of Object.entries(SHAPES)) {
  test(`on an infinite horizon the bounds hold and meet: ${name}`, () => {
    for (let seed = 0; seed < 6; seed++) {
      const model = randomModel(seed, { ...shape, actions: 2, horizon: null, discount: 0.5 });
      const { valueFunction } = solveExact(model, { residual: 1e-6, onStage: stopWhenLarge }, engine);
      const options = { precision: 1e-3, slack: valueFunction.convergence.residual + 1e-9 };
      assertMet(checkBounds(model, valueAtStart(model, valueFunction), `seed ${seed}`, options), 1e-3, `seed ${seed}`);
    }
  });
}

test('costs, which are negative rewards, get the same treatment', () => {
  const negated = (table) => ({ ...table, leaves: table.leaves.map((reward) => -100 - Math.abs(reward)) });
  for (let seed = 0; seed < 12; seed++) {
    const drawn = randomModel(seed, { visible: seed % 2, horizon: 3 });
    const actions = drawn.actions.map((action) => ({ ...action, rewards: action.rewards.map(negated) }));
    const model = { ...drawn, objective: 'cost', actions };
    assertMet(checkBounds(model, beliefTreeValue(model), `seed ${seed}`), 3e-3, `seed ${seed}`);
  }
});

test('an action is taken only where its condition holds', () => {
  for (let seed = 0; seed < 20; seed++) {
    const model = withConditions(randomModel(seed, { visible: 1 + (seed % 2), variables: 3, actions: 3 }), seed);
    assertMet(checkBounds(model, beliefTreeValue(model), `seed ${seed}`, { precision: 1e-6 }), 1e-6, `seed ${seed}`);
  }
});

test('only the variables that the horizon can reach are listed', () => {
  const { model } = problemIn('examples/line.fpomdp');
  const { lower, upper, valueFunction } = solvePointBased(model, {}, NO_DEADLINE);
  const exact = valueAtStart(model, solveExact(model, {}, engine).valueFunction);
  assertClose([lower, upper, valueAtStart(model, valueFunction)], [exact, exact, exact], 1e-4);
});

test('a vector has only an action that its stage allows', () => {
  for (let seed = 0; seed < 20; seed++) {
    const model = randomModel(seed, { staged: true, horizon: 5, actions: 3, visible: seed % 2 });
    for (const { stagesToGo, sets } of solvePointBased(model, { maxWork: 1e6 }, NO_DEADLINE).valueFunction.stages) {
      for (const { action } of sets.flatMap(({ vectors }) => vectors))
        assert.ok(isAllowed(model.actions[action], stagesToGo));
    }
  }
});
