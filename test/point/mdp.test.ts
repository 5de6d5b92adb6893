import assert from 'node:assert/strict';
import { test } from 'node:test';
import { valueAtStart } from '../../src/model/evaluate.ts';
import { solveModel } from '../../src/solve/choose-solver.ts';
import { solveExact } from '../../src/solve/exact/value-iteration.ts';
import { solveMdp } from '../../src/solve/mdp/value-iteration.ts';
import { listingOf } from '../../src/solve/point/listing/listing.ts';
import { NO_DEADLINE } from '../../src/support/deadline.ts';
import { engine, problemFrom, problemIn } from '../support/analysed.ts';
import { beliefTreeValue } from '../support/belief-tree.ts';
import { assertClose } from '../support/close.ts';
import { randomModel, withConditions } from '../support/random-model.ts';
import { agentValue, assertEarned } from './beliefs.ts';
import { BY_PASSES, ONLY_REACHABLE, tuned } from './support.ts';

const solved = (model) => solveMdp(listingOf(model, { asOneGroup: true, isTrial: true }, NO_DEADLINE));
const chosen = (model) => solveModel(model, { overtime: NO_DEADLINE, onPhase() {}, onSolution() {} }, engine).solution;

for (const [name, tuning] of Object.entries({ 'its reachable states': ONLY_REACHABLE, passes: BY_PASSES })) {
  test(`an MDP gets its optimal value and policy, through ${name}`, () => {
    tuned(tuning, () => {
      for (let seed = 0; seed < 30; seed++) {
        const drawn = randomModel(seed, { variables: 3, visible: 3, observations: 0, horizon: 3 });
        const model = seed % 3 === 0 ? drawn : withConditions(drawn, seed);
        const exact = beliefTreeValue(model);
        const { lower, upper, converged, valueFunction } = solved(model);
        assert.ok(converged);
        assertClose([lower, upper, agentValue(model, valueFunction)], [exact, exact, exact], 1e-9, `seed ${seed}`);
      }
    });
  });
}

test('on an infinite horizon an MDP has the value that exact solving gives', () => {
  for (let seed = 0; seed < 10; seed++) {
    const model = randomModel(seed, { variables: 3, visible: 3, horizon: null });
    const exact = valueAtStart(model, solveExact(model, { residual: 1e-9 }, engine).valueFunction);
    const solution = solved(model);
    assertClose([solution.lower, solution.upper], [exact, exact], 1e-7);
    assertEarned(model, solution);
  }
});

test('the walk along twelve Boolean cells is solved as an MDP', () => {
  const { model } = problemIn('test/cases/walk.fpomdp');
  const { method, value, complete, valueFunction } = chosen(model);
  assert.deepEqual([method, value.toFixed(4), complete], ['mdp', '18.0031', true]);
  assertClose(valueAtStart(model, valueFunction), value, 1e-9);
});

test('where there are too many states for a set each, those that act alike share one', () => {
  const { model } = problemFrom(`
    model Lamps horizon 12
    visible state Lit[1..11]: bool
    initial { for i in 1..11 { Lit[i] = false } }
    default {
      for i in 1..11 { Lit[i]' ~ bernoulli(if Lit[i] then 0.9 else 0.1) }
      reward sum(i in 1..11: if Lit[i] then 2 ^ (i / 11) else 0)
    }
    action Light[i in 1..11] { Lit[i]' = true }`);
  const { value, valueFunction } = chosen(model);
  assert.ok(valueFunction.stages.at(-1).sets.length <= 12);
  assertClose(valueAtStart(model, valueFunction), value, 1e-9);
});
