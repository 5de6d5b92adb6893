import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Machine } from '../../src/solve/point/memory/machine.ts';
import { solvePointBased } from '../../src/solve/point/solve-point-based.ts';
import { deadlineIn, NO_DEADLINE } from '../../src/support/deadline.ts';
import { problemFrom, problemIn } from '../support/analysed.ts';
import { assertClose } from '../support/close.ts';
import { randomModel } from '../support/random-model.ts';
import { assertEarned } from './beliefs.ts';

/** Its bounds do not meet within any of these tests. */
const hard = randomModel(3, {
  variables: 5,
  actions: 4,
  observations: 2,
  horizon: null,
  discount: 0.95,
  deterministic: false,
});

const lamps = (count, header = 'discount 0.9') =>
  problemFrom(`
    model Lamps
    ${header}
    state Lit[1..${count}]: bool
    action Wait { reward sum(i in 1..${count}: if Lit[i] then 1 else 0) }
    action Switch { Lit[1]' = not Lit[1] }`).model;

const tooLarge = (message) => ({ name: 'TooLargeError', message });

test('a deadline ends the search with a policy', () => {
  const solution = solvePointBased(hard, { overtime: NO_DEADLINE }, deadlineIn(0.3));
  assert.ok(!solution.converged && !solution.outOfMemory);
  assertEarned(hard, solution);
});

test('cancelling stops the work at once, and keeps a policy that the search has improved', () => {
  const cancelled = new Int32Array(1);
  const reports = [];
  const onProgress = (progress) => void (cancelled[0] = Number(reports.push(progress) === 2));
  const solution = solvePointBased(hard, { onProgress }, deadlineIn(Infinity, cancelled));
  assert.equal(reports.length, 2);
  assert.ok(solution.lower > reports[0].lower && solution.upper <= reports[1].upper);
  assertEarned(hard, solution);
});

test('a deadline or a cancellation during the set-up is honoured', () => {
  for (const model of [lamps(18), lamps(1, 'horizon 50000')]) {
    assert.throws(() => solvePointBased(model, {}, deadlineIn(0.002)), { name: 'OutOfTimeError' });
    assert.throws(() => solvePointBased(model, {}, deadlineIn(Infinity, Int32Array.of(1))), { name: 'OutOfTimeError' });
  }
});

test('a look at the clock for a later deadline does not hide an earlier one', () => {
  const machine = new Machine({ memoryMegabytes: 1, unit: 1, deadline: NO_DEADLINE, overtime: NO_DEADLINE });
  const early = deadlineIn(0);
  machine.checkDeadline();
  assert.ok(machine.isPast(early) && !machine.isPast(NO_DEADLINE));
});

test('the memory limit ends the search with a policy', () => {
  const solution = solvePointBased(hard, { memoryMegabytes: 0.5 }, NO_DEADLINE);
  assert.ok(solution.outOfMemory && !solution.converged);
  assertEarned(hard, solution);
});

test('a model that is too large is refused, with its size and the limit', () => {
  const solve = (model, memoryMegabytes?) => () => solvePointBased(model, { memoryMegabytes }, NO_DEADLINE);
  assert.throws(solve(lamps(30)), tooLarge(/2\^30 states .* The limit is 1,024 MB, and --memory-limit raises it/));
  const { model: line } = problemIn('examples/line.fpomdp', { horizon: 30 });
  assert.throws(solve(line), tooLarge(/2\^32 states that can matter/));
  assert.throws(solve(lamps(16), 4), tooLarge(/65,536 states .* The limit is 4 MB/));
  const long = lamps(12, 'horizon 10000');
  const staged = { ...long, actions: long.actions.map((action) => ({ ...action, stages: [{ from: 1, to: 10_000 }] })) };
  assert.throws(
    solve(staged),
    tooLarge(/4,096 states over 10,000 stages needs at least [\d,]+ MB. The limit is 1,024 MB/),
  );
});

test('discount 1 needs a horizon', () => {
  assert.throws(() => solvePointBased({ ...hard, discount: 1 }, {}, NO_DEADLINE), /the value need not be finite/);
});

test('without a limit it ends when the bounds meet, at any discount and scale of rewards', () => {
  const tiger = problemIn('examples/tiger.fpomdp').model;
  const scaled = (factor) => ({
    ...tiger,
    actions: tiger.actions.map((action) => ({
      ...action,
      rewards: action.rewards.map((table) => ({ ...table, leaves: table.leaves.map((reward) => factor * reward) })),
    })),
  });
  for (const factor of [1e-12, 1, 1e12]) {
    assertClose(solvePointBased(scaled(factor), {}, NO_DEADLINE).lower / factor, 19.37137, 1e-4);
  }
  assert.equal(solvePointBased(scaled(0), {}, NO_DEADLINE).upper, 0);
  assert.equal(solvePointBased({ ...tiger, discount: 0 }, {}, NO_DEADLINE).upper, -1);
  assert.ok(solvePointBased({ ...tiger, discount: 0.995 }, {}, NO_DEADLINE).converged);
});
