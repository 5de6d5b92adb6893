import assert from 'node:assert/strict';
import { test } from 'node:test';
import { valueAtStart } from '../../src/model/evaluate.ts';
import { flatten } from '../../src/model/flat-model.ts';
import { isAllowed } from '../../src/model/model.ts';
import { vectorCount } from '../../src/model/value-function.ts';
import { listingOf } from '../../src/solve/point/listing.ts';
import { Meter } from '../../src/solve/point/meter.ts';
import { sensorOf } from '../../src/solve/point/sensor.ts';
import { solvePointBased } from '../../src/solve/point/solve-point-based.ts';
import { solveExact } from '../../src/solve/exact/value-iteration.ts';
import { NO_DEADLINE } from '../../src/support/deadline.ts';
import { OutOfTimeError } from '../../src/support/errors.ts';
import { engine, problemIn } from '../support/analysed.ts';
import { beliefTreeValue } from '../support/belief-tree.ts';
import { assertClose } from '../support/close.ts';
import { randomModel } from '../support/random-model.ts';
import { assertEarned, startBeliefs, step } from './beliefs.ts';

/** Stops the solver at several moments, from within its first bounds onwards. Returns the last solution. */
function checkBounds(model, exact, label, { slack = 1e-9, works = [0, 2e4, 2e5, 3e8], ...options } = {}) {
  const check = ({ lower, upper }) =>
    assert.ok(lower <= exact + slack && exact <= upper + slack, `${label}: ${exact} is not in [${lower}, ${upper}]`);
  const solutions = works.map((maxWork) =>
    solvePointBased(model, { maxWork, onProgress: check, ...options }, NO_DEADLINE),
  );
  for (const solution of solutions) {
    check(solution);
    assertEarned(model, solution, { label, runs: 2, steps: 4 });
  }
  return solutions.at(-1);
}

function assertMet({ lower, upper, converged }, precision, label) {
  assert.ok(converged && upper - lower <= precision, `${label}: the bounds stay at ${lower} and ${upper}`);
}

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

test('the bounds hold where unlikely observations are lumped together', () => {
  const shape = { variables: 3, observations: 13, actions: 2, horizon: 2, deterministic: false, staged: false };
  const model = randomModel(0, shape);
  const listing = listingOf(model, {});
  const { isWide, tails } = sensorOf(listing, listing.actions[0].observations, new Meter(0, 0, NO_DEADLINE));
  assert.ok(isWide && tails.some((tail) => tail > 0));

  const flat = flatten(model);
  const best = (valueOf) => Math.max(...[...model.actions.keys()].map(valueOf));
  const reward = (belief, action) => belief.reduce((sum, [s, p]) => sum + p * flat.actions[action].rewards[s], 0);
  const exact = best((first) => {
    const { reward: now, children } = step(flat, startBeliefs(flat)[0], first);
    return now + model.discount * children.reduce((sum, child) => sum + best((last) => reward(child, last)), 0);
  });
  const { lower } = checkBounds(model, exact, 'a wide sensor', { works: [2e7] });
  assert.ok(exact - lower < 0.1, `${lower} is far from ${exact}`);
});

test('the first bounds hold wherever they are cut short', () => {
  const works = [4e3, 8e3, 12e3, 16e3];
  for (let seed = 0; seed < 20; seed++) {
    const model = randomModel(seed, { variables: 2, values: 2, horizon: 7, observations: 0, staged: seed % 2 === 0 });
    checkBounds(model, beliefTreeValue(model), `seed ${seed}`, { works });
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
