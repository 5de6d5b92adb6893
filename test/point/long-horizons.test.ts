import assert from 'node:assert/strict';
import { test } from 'node:test';
import { valueAtStart } from '../../src/model/evaluate.ts';
import { solvePointBased } from '../../src/solve/point/solve-point-based.ts';
import { NO_DEADLINE } from '../../src/support/deadline.ts';
import { problemIn } from '../support/analysed.ts';
import { beliefTreeValue } from '../support/belief-tree.ts';
import { assertClose } from '../support/close.ts';
import { randomModel, withConditions } from '../support/random-model.ts';
import { agentValue } from './beliefs.ts';
import { SHARED_STAGES, tuned } from './support.ts';

test('a controller that all stages share earns its lower bound, also where its last stage serves the earlier ones', () => {
  tuned(SHARED_STAGES, () => {
    let shorter = 0;
    for (let seed = 0; seed < 36; seed++) {
      const shape = { variables: 2, values: 2, actions: 2, horizon: 5, visible: seed % 2, staged: seed % 5 === 0 };
      const drawn = randomModel(seed, { ...shape, discount: [1, 0.9, 0.2][seed % 3] });
      const model = seed % 4 === 1 ? withConditions(drawn, seed) : drawn;
      const exact = beliefTreeValue(model);
      // With little memory the stages are cut short.
      const memoryMegabytes = seed % 6 < 2 ? 1024 : 1;
      const memory = { policyNumbersPerMegabyte: 200 };
      const { lower, upper, valueFunction } = tuned({ memory }, () =>
        solvePointBased(model, { maxWork: 1e6, memoryMegabytes }, NO_DEADLINE),
      );
      if (valueFunction.stages.length < 5) shorter++;
      const earned = agentValue(model, valueFunction);
      assert.ok(lower <= earned + 1e-9 && exact <= upper + 1e-9, `seed ${seed}: ${[lower, earned, exact, upper]}`);
      assertClose(valueAtStart(model, valueFunction), lower, 1e-9);
    }
    assert.ok(shorter >= 10, `only ${shorter} value functions are short`);
  });
});

test('a horizon of 100,000 takes one stage under a discount, and few without', () => {
  const tiger = (discount) => problemIn('examples/tiger.fpomdp', { horizon: 100_000, discount }).model;
  const discounted = solvePointBased(tiger(0.95), {}, NO_DEADLINE);
  assertClose([discounted.lower, discounted.upper], [19.37137, 19.37137], 1e-5);
  assert.equal(discounted.valueFunction.stages.length, 1);

  // Listening until one side leads by two takes 2 / 0.745 steps, and then the door is wrong with chance 0.0225 / 0.745.
  const [listens, wrong] = [2 / 0.745, 0.0225 / 0.745];
  const gain = (10 - 110 * wrong - listens) / (listens + 1);
  const { lower, valueFunction, outOfStages } = solvePointBased(tiger(1), {}, NO_DEADLINE);
  assert.ok(outOfStages);
  assert.ok(lower / 100_000 >= gain - 1e-3, `${lower}`);
  assert.ok(valueFunction.stages.length < 1000);
});

test('the search of each stage closes the gap that the shared controller leaves', () => {
  const { model } = problemIn('examples/tiger.fpomdp', { horizon: 15, discount: 1 });
  const { converged, lower, valueFunction } = solvePointBased(model, {}, NO_DEADLINE);
  assert.ok(converged);
  assertClose(agentValue(model, valueFunction), lower, 1e-6);
});
