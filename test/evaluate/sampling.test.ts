import assert from 'node:assert/strict';
import { test } from 'node:test';
import { PROJECTED } from '../../src/agent/monitor.ts';
import { measureLoss } from '../../src/evaluate/measure-loss.ts';
import { sampledLosses } from '../../src/evaluate/runs/sampled-loss.ts';
import { createEngine } from '../../src/node/threads/create-engine.ts';
import { deadlineIn } from '../../src/support/deadline.ts';
import { OutOfTimeError } from '../../src/support/errors.ts';
import { estimate } from '../../src/support/interval.ts';
import { seededRandom } from '../../src/support/random.ts';
import { engine, problemFrom, problemIn } from '../support/analysed.ts';
import { assertClose } from '../support/close.ts';
import { countClockReadings } from '../support/counted-clock.ts';
import { exampleProblem, policyOf, solved, withoutSuccessors } from '../support/policies.ts';

const sampled = (policy, baseline, runs, seed = 0) =>
  estimate(sampledLosses({ policy, monitor: PROJECTED, initial: undefined, seed, baseline }, runs, engine).losses, 0);

const random372 = problemIn('test/reference/random/random372.fpomdp');

for (const baseline of ['exactAgent', 'optimalValue']) {
  for (const origin of ['exact', 'point']) {
    test(`the interval against the ${baseline} holds the loss about 19 times in 20, on ${origin} vectors`, () => {
      const vectors = solved(random372.model);
      const policy = policyOf(random372, '{}', origin === 'exact' ? vectors : withoutSuccessors(vectors));
      const { loss } = measureLoss(policy, {}, engine);
      const estimates = Array.from({ length: 100 }, (_, seed) => sampled(policy, baseline, 100, seed));
      assert.ok(estimates.filter(({ low, high }) => low <= loss && loss <= high).length >= 91);
      const all = estimate(
        estimates.map(({ mean }) => mean),
        0,
      );
      assert.ok(loss > 0.1 && Math.abs(all.mean - loss) < all.high - all.low, `${all.mean} for ${loss}`);
    });
  }

  test(`runs on an infinite horizon are not cut short, against the ${baseline}`, () => {
    const { mean } = sampled(policyOf(exampleProblem('coins', { discount: 0.95 }), '{}'), baseline, 1500);
    assertClose(mean, 0.99 / 0.05, 0.02);
  });
}

test('the interval allows for a loss that few runs show', () => {
  let held = 0;
  for (let seed = 0; seed < 400; seed++) {
    const random = seededRandom(seed);
    const { low, high } = estimate(
      Array.from({ length: 100 }, () => (random() < 0.02 ? 50 : 0)),
      50,
    );
    if (low <= 1 && 1 <= high) held++;
  }
  assert.ok(held >= 380, `${held} of 400`);
});

/** The coins always match. Their beliefs never repeat, so the histories cannot be listed. */
const DRIFT = `
  model Drift discount 0.7
  state A, B: bool
  observation Seen: {a, b, c}
  initial { A ~ bernoulli(0.5) B = A }
  default {
    A' ~ bernoulli(if A then 0.87 else 0.21)
    B' = A'
    Seen ~ if A' then {a: 0.5, b: 0.3, c: 0.2} else {a: 0.25, b: 0.4, c: 0.35}
  }
  action Bet { reward if A == B then 1 else -1 }
  action Pass { reward 0.1 }`;

test('the same seed gives the same loss on any number of threads', async () => {
  const policy = policyOf(problemFrom(DRIFT), '{}');
  const threaded = await createEngine({ threads: 2 });
  try {
    const [alone, together] = [engine, threaded].map((each) => measureLoss(policy, { seed: 7, runs: 500 }, each));
    assert.deepEqual(together, alone);
    assert.deepEqual(alone, { ...alone, exact: false, runs: 500, baseline: 'exactAgent' });
    assert.ok(alone.interval[0] < alone.loss && alone.loss < alone.interval[1] && alone.interval[0] > 0);
    assert.notEqual(
      measureLoss(policy, { seed: 8, runs: 20 }, engine).loss,
      measureLoss(policy, { seed: 7, runs: 20 }, engine).loss,
    );
  } finally {
    threaded.close();
  }
});

test('a deadline keeps the runs that were finished', (t) => {
  const policy = policyOf(problemFrom(DRIFT), '{}');
  countClockReadings(t, 5000);
  const { runs } = measureLoss(policy, { runs: 1e9 }, { ...engine, deadline: deadlineIn(1) });
  assert.ok(runs >= 2 && runs < 1e9);
  assert.throws(() => measureLoss(policy, {}, { ...engine, deadline: deadlineIn(0) }), OutOfTimeError);
  assert.throws(() => measureLoss(policy, { runs: 1 }, engine), /at least 2/);
});

test('where exact monitoring is out of reach, the optimal value is the baseline', () => {
  // The lamps tie forty variables together for forty steps, but no decision depends on them.
  const policy = policyOf(
    problemFrom(`
      model Lamps horizon 40 discount 0.9
      state A, B: bool
      state Lit[1..40]: bool
      initial { A ~ bernoulli(0.5) B = A }
      default { for i in 2..40 { Lit[i]' ~ bernoulli(if Lit[i] == Lit[i - 1] then 0.8 else 0.3) } }
      action Bet { reward if A == B then 1 else -1 }
      action Pass { reward 0.01 }`),
    '{}',
  );
  const { loss, interval, baseline } = measureLoss(policy, { runs: 200 }, engine);
  const expected = (0.99 * (1 - 0.9 ** 40)) / 0.1;
  assert.equal(baseline, 'optimalValue');
  assert.ok(
    interval[0] <= expected && expected <= interval[1] && interval[1] - interval[0] < 2,
    `${loss} in ${interval}`,
  );
});

test('more particles lose less, and value-directed sampling beats its own starting count', () => {
  const policy = policyOf(exampleProblem('tiger', { horizon: 5 }), '{}');
  const [few, many, directed] = [{ count: 4 }, { count: 400 }, { count: 4, confidence: 0.95, maxCount: 400 }].map(
    (options) => measureLoss(policy, { runs: 150, monitor: { kind: 'particles', ...options } }, engine),
  );
  assert.ok(few.interval[0] > many.interval[1] && few.interval[0] > directed.interval[1]);
  assert.equal(measureLoss(policy, { monitor: { kind: 'exact' } }, engine).loss, 0);
});
