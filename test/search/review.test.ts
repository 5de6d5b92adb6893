import assert from 'node:assert/strict';
import { test } from 'node:test';
import { NO_FINDINGS, solvedQuestionOf } from '../../src/analysis/solved-question.ts';
import { review } from '../../src/analysis/steps/review.ts';
import { reviewed } from '../../src/search/start/review.ts';
import { analysed, problemIn } from '../support/analysed.ts';

const sampled = (name, numbers, loss, margin, runs = 100) => ({
  name,
  numbers,
  constraints: 0,
  measured: { loss, interval: [loss - margin, loss + margin], atMost: loss + 2 * margin, exact: false, runs },
});
const certain = (name, numbers, loss) => {
  const one = sampled(name, numbers, loss, 0, null);
  return { ...one, measured: { ...one.measured, exact: true } };
};

function outcome(advised, other, allowed = null) {
  const { choice, isUncertain } = reviewed(advised, [other], { allowed, negligible: 1e-6 });
  return `${choice.name}${isUncertain ? '?' : ''}`;
}

test('a scheme that clearly loses less replaces the advised one, whatever it costs', () => {
  assert.equal(outcome(sampled('advised', 27, 0.48, 0.36), sampled('wide', 45, 0.004, 0.03)), 'wide');
  assert.equal(outcome(sampled('advised', 27, 0.48, 0.6), sampled('wide', 45, 0.004, 0.03)), 'advised?');
  assert.equal(outcome(sampled('advised', 27, 0.48, 0.1), sampled('none', 18, 1.2, 0.4)), 'advised');
});

test('a cheaper scheme replaces it where nothing speaks for the costlier one', () => {
  assert.equal(outcome(sampled('advised', 93, 2.8, 4), sampled('none', 54, 1.1, 4)), 'none?');
  assert.equal(outcome(sampled('advised', 93, 1.1, 4), sampled('none', 54, 2.8, 4)), 'advised?');
  assert.equal(outcome(certain('advised', 93, 1), certain('none', 54, 1)), 'none');
});

test('a handful of runs changes nothing, and no runs outweigh a proof', () => {
  assert.equal(outcome(sampled('advised', 93, 2.8, 400, 6), sampled('none', 54, 1.1, 4)), 'advised?');
  assert.equal(outcome(certain('advised', 93, 0), sampled('none', 54, -0.1, 1)), 'advised');
});

test('a requirement keeps the cheapest scheme that it allows', () => {
  assert.equal(outcome(certain('advised', 10, 1), certain('wide', 14, 0), 1), 'advised');
  assert.equal(outcome(certain('advised', 14, 0), sampled('none', 10, 0.5, 0.2), 1), 'none');
  assert.equal(outcome(certain('advised', 14, 0), sampled('none', 10, 0.5, 0.3), 1), 'advised');
});

test("a declared scheme takes the place of a worse recommendation and of the search's choice, within the budget", () => {
  const problem = problemIn('examples/factory.fpomdp');
  const analysis = analysed(problem);
  const [directed, closest] = ['Directed', 'Closest'].map((name) => analysis.declared.find((one) => one.name === name));
  const findings = { ...NO_FINDINGS, ...analysis, recommended: closest, found: closest, objective: 'start' };
  const within = (constraints) =>
    review.conclude(
      solvedQuestionOf({ problem: { ...problem, requirements: [] }, options: { budget: { constraints } } }, findings),
    );
  const { recommended, found, recommendation } = within(7);
  assert.deepEqual([recommended.name, recommended.loss.loss, recommendation.isUncertain], ['recommended', 0, false]);
  assert.deepEqual([recommended.approximation, found.approximation], [directed.approximation, directed.approximation]);
  assert.equal(within(6).recommended, undefined);
});
