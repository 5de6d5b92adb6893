import assert from 'node:assert/strict';
import { test } from 'node:test';
import { solveModel } from '../../src/solve/choose-solver.ts';
import { deadlineIn, NO_DEADLINE } from '../../src/support/deadline.ts';
import { assertEarned } from '../point/beliefs.ts';
import { engine, problemFrom, problemIn } from '../support/analysed.ts';
import { example } from '../support/files.ts';

function solved(model, request = {}, deadline = NO_DEADLINE) {
  const all = { overtime: NO_DEADLINE, onPhase() {}, onSolution() {}, ...request };
  return solveModel(model, all, { ...engine, deadline });
}

test('a solver whose time is up before it has a policy uses the overtime to get one', () => {
  const { model } = problemIn('examples/reserve.fpomdp');
  const { solution, limit } = solved(model, {}, deadlineIn(0));
  assert.deepEqual([solution.method, limit.name], ['point', 'OutOfTimeError']);
  assert.ok(solution.value <= 59.7921 && 59.792 <= solution.upper);
  assertEarned(model, { ...solution, lower: solution.value }, { runs: 1 });

  assert.equal(solved(problemIn('test/cases/walk.fpomdp').model, {}, deadlineIn(0)).solution.method, 'mdp');
  assert.equal(solved(model, { overtime: deadlineIn(0) }, deadlineIn(0)).solution, null);
});

test('so does the factored solver, and it learns there', () => {
  const overtime = deadlineIn(Infinity, new Int32Array(1));
  const request = { method: 'factored', overtime, onSolution: () => (overtime.cancelled[0] = 1) };
  const { solution, checkpoint } = solved(problemIn('examples/tiger.fpomdp').model, request, deadlineIn(0));
  assert.equal(solution.method, 'factored');
  assert.ok(checkpoint.factored.learnt.steps >= 500);
});

test('rewards beyond single precision are refused by the factored solver, in words', () => {
  const { model } = problemFrom(example('tiger').replace('-100', '-1e50'));
  const { solution, notes } = solved(model, { method: 'factored' });
  assert.equal(solution, null);
  assert.match(notes.join(), /from 1e-30 to 1e30, and this model has one of size 1e50\. Rescale/);
});
