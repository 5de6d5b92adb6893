// What a second job on one model takes over from the first.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { analyze } from '../../src/analysis/analyze.ts';
import { tighterVectors } from '../../src/analysis/judgement.ts';
import { NOTHING_YET } from '../../src/analysis/result.ts';
import { Standby } from '../../src/analysis/standby.ts';
import { unanalysed } from '../../src/bounds/for-each-set.ts';
import { judgeApproximation } from '../../src/bounds/judge.ts';
import { WorkPacker } from '../../src/node/jobs/packed-work.ts';
import { projectionOf } from '../../src/schemes/marginals.ts';
import { searchSchemes } from '../../src/search/worst-case/search.ts';
import { solveExact } from '../../src/solve/exact/value-iteration.ts';
import { betterSolution } from '../../src/solve/solver.ts';
import { deadlineIn } from '../../src/support/deadline.ts';
import { OutOfTimeError } from '../../src/support/errors.ts';
import { engine, problemFrom, problemIn } from '../support/analysed.ts';
import { example } from '../support/files.ts';

const factory = example('factory');
const figures = (analysis) => ({ ...analysis, lpCounts: null, stepsRun: null });

/** As in the editor, the work goes through bytes. */
function job(text, packed, { onUpdate, deadline = engine.deadline } = {}) {
  const packer = new WorkPacker(packed, 1024);
  let { kept } = packer;
  const continuation = { kept, onKept: (latest) => (kept = latest) };
  const analysis = analyze(problemFrom(text), {}, { ...engine, deadline }, onUpdate, continuation);
  const changes = packer.pack(kept);
  return { analysis, packed: changes ? { ...changes, solving: changes.solving ?? packed.solving } : packed };
}

const first = job(factory);

for (const [edit, text, isNew] of [
  ['a scheme', factory.replace('scheme Closest', 'scheme Other = {F3, F4}\nscheme Closest'), /declared schemes/],
  ['the budget', factory.replace('constraints 6', 'constraints 5'), /search for schemes/],
]) {
  test(`an edit to ${edit} solves nothing, and gives what a fresh analysis gives`, () => {
    const { analysis } = job(text, first.packed);
    assert.match(analysis.stepsRun[0], isNew);
    assert.deepEqual(figures(analysis), figures(job(text).analysis));
  });
}

test('a new name or a new limit in a requirement computes nothing', () => {
  const text = factory
    .replace('require loss <= 0', 'require loss(Closest) <= 9\nrequire loss <= 0')
    .replaceAll('Closest', 'Nearest');
  const { stepsRun, declared, requirements } = job(text, first.packed).analysis;
  assert.deepEqual(stepsRun, []);
  assert.deepEqual(declared[0], { ...first.analysis.declared[0], name: 'Nearest' });
  assert.equal(requirements[0].verdict, 'met');
});

test('a job counts only its own linear programs', () => {
  assert.ok(first.analysis.lpCounts.solved > 0);
  assert.equal(job(factory, first.packed).analysis.lpCounts.solved, 0);
});

test('a job that is cancelled says what it left out, and the next does only that', () => {
  const deadline = deadlineIn(Infinity, new Int32Array(1));
  const onUpdate = ({ phase }) => phase === 'seeking the tighter bound E' && (deadline.cancelled[0] = 1);
  const cancelled = job(factory, undefined, { deadline, onUpdate });
  assert.match(
    cancelled.analysis.notes.join(),
    /Left out the tighter bound E \(in part\), .*: the analysis was cancelled\./,
  );
  const { analysis } = job(factory, cancelled.packed);
  assert.equal(analysis.stepsRun[0], 'the tighter bound E');
  assert.deepEqual(figures(analysis), figures(first.analysis));
});

for (const horizon of [6, null]) {
  test(`exact solving continues from its checkpoint, with horizon ${horizon}`, () => {
    const { model } = problemIn('examples/tiger.fpomdp', { horizon, discount: 0.5 });
    const stopAtThree = (_, backups) => {
      if (backups === 3) throw new OutOfTimeError();
    };
    const checkpoint = structuredClone(solveExact(model, { onStage: stopAtThree }, engine).checkpoint);
    const continued = solveExact(model, { checkpoint }, engine).valueFunction;
    assert.deepEqual(continued, solveExact(model, {}, engine).valueFunction);
    if (horizon !== null) assert.equal(continued.stages[2], checkpoint.stages[2]);
  });
}

const pointBased = (value, upper) => {
  const valueFunction = { stages: [], origin: 'point', convergence: null };
  return { valueFunction, method: 'point', value, upper, complete: false };
};

test('a bracket only narrows, and a solution that earns no more keeps its vectors', () => {
  const earlier = pointBased(5, 9);
  const narrowed = betterSolution(earlier, pointBased(4, 8));
  assert.deepEqual([narrowed.value, narrowed.upper], [5, 8]);
  assert.equal(narrowed.valueFunction, earlier.valueFunction);
  assert.partialDeepStrictEqual(betterSolution(earlier, pointBased(6, 10)), { value: 6, upper: 9 });
});

test("each vector keeps the tighter of two runs' bounds", () => {
  const run = (...bounds) => [[bounds.map((bound) => ({ bound, switchSet: [0], loose: true }))]];
  const earlier = run(1, 5);
  assert.deepEqual(tighterVectors(earlier, run(2, 3)), run(1, 3));
  assert.equal(tighterVectors(earlier, run(1, 6)), earlier);
});

test('the figures of an earlier value function stay in view until those of a better one have caught up', () => {
  const standby = new Standby();
  const view = (findings, outcome) => standby.view({ findings, rows: [{ entries: [{ outcome }] }] });
  const old = view({ ...first.analysis, solution: pointBased(5, 9) }, {});
  const better = { ...NOTHING_YET, solution: pointBased(6, 8) };
  const { solution, found, notes } = view(better, undefined);
  assert.deepEqual([solution.value, solution.upper], [6, 8]);
  assert.ok(found === old.found && solution.valueFunction === old.solution.valueFunction);
  assert.match(notes.at(-1), /still those of the value function before it/);
  assert.equal(view(better, {}), better);
});

test('the search continues with the vectors that it has not finished', () => {
  const subject = {
    model: problemFrom(factory).model,
    valueFunction: first.analysis.solution.valueFunction,
    switchTest: 'lp',
    visits: null,
  };
  const search = (checkpoint, onCheckpoint) =>
    searchSchemes(
      subject,
      { limits: { constraints: 6, marginal: 3 }, guide: 'bound', checkpoint, onCheckpoint },
      engine,
    );
  let whole;
  const vectors = search(undefined, (checkpoint) => (whole = checkpoint));
  // As if time had ended after the last decision's stage, and with nothing known, so that each stage shows its turn.
  const finished = new Map([...whole.finished].filter(([place]) => place.endsWith(' 0 0')));
  const known = unanalysed(subject.valueFunction, () => projectionOf([]));
  assert.notDeepEqual(known[0], vectors[0]);
  assert.deepEqual(search({ ...whole, known, finished }), vectors.with(0, known[0]));
});

test('bounding a scheme continues with the vectors that were left loose', () => {
  const { approximation, vectors } = first.analysis.declared[0];
  const { valueFunction } = first.analysis.solution;
  const subject = { model: problemFrom(factory).model, valueFunction, switchTest: 'lp', visits: null };
  const earlier = vectors.with(1, unanalysed(valueFunction, () => approximation)[1]);
  const continued = judgeApproximation(subject, approximation, engine, earlier);
  assert.notDeepEqual(earlier, vectors);
  assert.deepEqual(continued, vectors);
  assert.equal(continued[0][0][0], earlier[0][0][0]);
});

test('a job never ends with a measured value beside the policy of another', () => {
  const standby = new Standby();
  const measured = (value) => ({ ...pointBased(value, null), valueFunction: { stages: [], origin: 'factored' } });
  const view = (findings, isLast) => standby.view({ findings, rows: [{ entries: [{}] }] }, isLast);
  view({ ...first.analysis, solution: measured(5) });
  const better = { ...NOTHING_YET, solution: measured(6) };
  assert.equal(view(better, false).found, first.analysis.found);
  assert.equal(view(better, true), better);
});
