import assert from 'node:assert/strict';
import { test } from 'node:test';
import { PROJECTED } from '../../src/agent/monitor.ts';
import { effortOf } from '../../src/evaluate/effort.ts';
import { Enumeration } from '../../src/evaluate/histories/enumerated-loss.ts';
import { measureLoss, sampledLoss } from '../../src/evaluate/measure-loss.ts';
import { ceilingOf, sampledLosses } from '../../src/evaluate/runs/sampled-loss.ts';
import { upperLimit } from '../../src/evaluate/runs/upper-limit.ts';
import { lossText } from '../../src/present/judgement.ts';
import { NO_DEADLINE } from '../../src/support/deadline.ts';
import { seededRandom } from '../../src/support/random.ts';
import { engine, problemIn } from '../support/analysed.ts';
import { sum } from '../support/brute-force.ts';
import { assertClose } from '../support/close.ts';
import { exampleProblem, policyOf, policyWith, solved, withoutSuccessors } from '../support/policies.ts';
import { randomModel } from '../support/random-model.ts';

const rareLoss = (Q) => policyOf(problemIn('test/evaluate/samples/rare-loss.fpomdp', { constants: { Q } }), '{}');
const trueLoss = (Q) => (Q * 10_000 + 0.3 * 0.1) / 0.5;
const samplingOf = (policy, more) => ({
  policy,
  monitor: PROJECTED,
  initial: undefined,
  seed: 0,
  baseline: 'exactAgent',
  ...more,
});

test('the betting limit holds 99 times in 100, and is near the best that any limit can be', () => {
  for (const chance of [0.002, 0.02, 0.5]) {
    const limits = Array.from({ length: 500 }, (_, seed) => {
      const random = seededRandom(seed);
      return upperLimit(
        Array.from({ length: 400 }, () => (random() < chance ? 10 : 0)),
        10,
      );
    });
    assert.ok(limits.filter((limit) => limit < 10 * chance).length <= 5, `${chance}`);
  }
  // A chance of 1 − 0.01^(1/n) stays unseen once in a hundred times.
  const [limit, least] = [upperLimit(Array(1000).fill(0), 1), 1 - 0.01 ** (1 / 1000)];
  assert.ok(least <= limit && limit < 1.1 * least, `${limit}`);
});

test('a loss of one step in 10,000 is found by enumerating the first steps, and no stated limit is below it', () => {
  const measured = measureLoss(rareLoss(1e-4), { runs: 30 }, engine);
  assert.ok(!measured.exact && measured.loss > 1.8, `${measured.loss}`);
  assert.ok(
    measured.interval[1] >= trueLoss(1e-4) && measured.atMost >= measured.interval[1],
    JSON.stringify(measured),
  );
});

test('atMost is above a rare loss that the runs miss, and the text says so', () => {
  for (const Q of [1e-2, 1e-3, 1e-4]) {
    const policy = rareLoss(Q);
    const results = Array.from({ length: 6 }, (_, seed) => {
      const sampling = samplingOf(policy, { seed });
      return sampledLoss(sampling, sampledLosses(sampling, 12, engine));
    });
    assert.ok(results.every(({ atMost }) => atMost >= trueLoss(Q)));
    const missed = results.find(({ interval }) => interval[1] < trueLoss(Q));
    assert.match(lossText(missed), /too rare to have come up, the mean is at most \d+ with 99 % confidence/);
  }
});

test('the enumerated beginning and the sampled rest add up to the loss', () => {
  const problem = problemIn('test/reference/random/random372.fpomdp');
  for (const valueFunction of [solved(problem.model), withoutSuccessors(solved(problem.model))]) {
    const policy = policyOf(problem, '{}', valueFunction);
    const enumeration = new Enumeration(policy, undefined);
    const whole = effortOf(policy.model, Infinity, NO_DEADLINE);
    const loss = enumeration.loss(whole);
    const work = whole.spent();
    assertClose(enumeration.beginning(whole).loss, loss, 1e-9);

    const cut = new Enumeration(policy, undefined);
    assert.throws(() => cut.loss(effortOf(policy.model, 0.7 * work, NO_DEADLINE)), /too many/);
    const beginning = cut.beginning(whole);
    assert.ok(beginning.steps > 0 && beginning.steps < policy.model.horizon);
    const sampling = samplingOf(policy, { from: beginning.steps });
    const { interval } = sampledLoss(sampling, sampledLosses(sampling, 3000, engine), beginning);
    assert.ok(
      interval[0] <= loss && loss <= interval[1] && interval[1] - interval[0] < 0.3 * loss,
      `${loss} in ${interval}`,
    );
  }
});

test('capped losses stay under their ceiling, and are on average no less than the losses', () => {
  const reference = { kind: 'exact' };
  const policies = [0, 1, 2, 3, 4, 5].map((seed) => {
    const model = randomModel(seed, { horizon: 3 });
    return policyWith(model, solved(model), () => ({ kind: 'tree', root: null }));
  });
  // It loses at every step, so that long runs pass the threshold.
  const coins = policyOf(exampleProblem('coins', { discount: 0.9 }), '{}');
  let stopped = 0;
  for (const policy of [...policies, coins]) {
    for (const baseline of ['exactAgent', 'optimalValue', reference]) {
      const sampling = samplingOf(policy, { baseline });
      const { losses, capped } = sampledLosses(sampling, policy === coins ? 1000 : 50, engine);
      assert.ok(Math.max(...capped) <= ceilingOf(sampling) + 1e-9);
      assert.ok(sum(capped) >= sum(losses) - 0.03 * Math.abs(sum(losses)), `${policy.model.name} ${baseline}`);
      stopped += capped.filter((loss, run) => loss !== losses[run]).length;
    }
  }
  assert.ok(stopped > 0);
});

test('a handful of runs gives no interval', () => {
  const sampling = samplingOf(rareLoss(1e-4));
  const measured = sampledLoss(sampling, sampledLosses(sampling, 4, engine));
  assert.match(lossText(measured), /^\S+ \(only 4 runs; too few for an interval\)$/);
  assert.ok(measured.interval[1] >= 15_000);
});
