// The scheduler, on made-up steps and a clock that only they move.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runPlan } from '../../src/analysis/scheduler.ts';
import { deadlineIn, secondsLeft } from '../../src/support/deadline.ts';
import { OutOfTimeError } from '../../src/support/errors.ts';
import { engine, problemIn } from '../support/analysed.ts';

const problem = problemIn('examples/coins.fpomdp', { horizon: 2 });

function bench(t) {
  t.mock.timers.enable({ apis: ['Date'] });
  const turns = [];
  /** It needs so many seconds: in one go, or in all if it `continues`. */
  const step = (name, needed, { continues = false, ...more } = {}) => ({
    name,
    ...more,
    parts: () => [
      {
        phase: name,
        key: [name],
        show: (_, { notes }) => ({ notes: [...notes, `${name} is done.`] }),
        run({ engine: { deadline }, checkpoint = 0, saveCheckpoint }) {
          const given = secondsLeft(deadline);
          turns.push(`${name} ${Math.round(given)}`);
          t.mock.timers.tick(Math.ceil(1000 * Math.min(given, needed - checkpoint)));
          if (continues) saveCheckpoint(checkpoint + given);
          if (checkpoint + given < needed) throw new OutOfTimeError();
          return true;
        },
      },
    ],
  });
  let kept;
  const run = (rows, seconds, { resumes } = {}) => {
    turns.length = 0;
    const plan = { solvingShare: 0.5, steps: rows.map(([step, weight]) => ({ step, weight })) };
    const continuation = { kept, resumes, onKept: (latest) => (kept = latest) };
    const limited = { ...engine, deadline: deadlineIn(seconds) };
    return {
      ...runPlan(plan, { problem, options: {} }, limited, () => {}, continuation),
      left: secondsLeft(limited.deadline),
    };
  };
  return { turns, step, run };
}

test('time is shared by weight, and what a step leaves goes to the next', (t) => {
  const { turns, step, run } = bench(t);
  const { status } = run(
    [
      [step('a', 10), 2],
      [step('b', 0), 1],
      [step('c', 0), 1],
    ],
    100,
  );
  assert.deepEqual([status, turns], ['done', ['a 50', 'b 45', 'c 90']]);
});

test('time that later steps leave goes back to one that was cut short', (t) => {
  const { turns, step, run } = bench(t);
  const { status } = run(
    [
      [step('a', 60), 1],
      [step('b', 5), 3],
    ],
    100,
  );
  assert.deepEqual([status, turns], ['done', ['a 25', 'b 75', 'a 70']]);
});

test('work that can continue takes all the time that is left, and the note names what is missing', (t) => {
  const { step, run } = bench(t);
  const { status, left, notes } = run(
    [
      [step('a', 500, { continues: true }), 9],
      [step('b', 5), 1],
    ],
    100,
  );
  assert.deepEqual([status, left, notes], ['outOfBudget', 0, ['b is done.', 'Left out a: time ran out.']]);
});

test('a later job continues what was cut short only if it has more time, or is told to', (t) => {
  const { turns, step, run } = bench(t);
  const rows = [
    [step('a', 45, { continues: true }), 1],
    [step('b', 0), 1],
  ];
  run(rows, 10);
  assert.deepEqual([run(rows, 10).status, turns], ['outOfBudget', []]);
  assert.deepEqual(run(rows, 10, { resumes: 'always' }).stepsRun, ['a']);
  assert.equal(run(rows, 30).status, 'done');
});

test('a job ends early if the time that is left is too little for what was cut short', (t) => {
  const { turns, step, run } = bench(t);
  const { status, left } = run(
    [
      [step('a', 500), 3],
      [step('b', 5), 1],
    ],
    100,
  );
  assert.deepEqual([status, left, turns], ['outOfBudget', 20, ['a 75', 'b 25']]);
});

test('a step whose need is not met leaves a note, if the need gives a reason', (t) => {
  const { turns, step, run } = bench(t);
  const needy = (name, reason) => [step(name, 0, { needs: [{ isMet: () => false, reason: () => reason }] }), 1];
  const { notes } = run([needy('a', 'it rains'), needy('b'), needy('c', 'it rains')], 100);
  assert.deepEqual([notes, turns], [['Left out a and c: it rains.'], []]);
});
