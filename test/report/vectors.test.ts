import assert from 'node:assert/strict';
import { test } from 'node:test';
import { seededRandom } from '../../src/support/random.ts';
import { certainEnds, namedEnds, tellingSet } from '../../src/report/views/line-ends.ts';
import { subjectsOf } from '../../src/report/views/subjects.ts';
import { envelope, segmentsBetween, tellingPair, valueAlong } from '../../src/report/views/value-line.ts';
import { vectorRows } from '../../src/present/vectors.ts';
import { filteredRows, sortedRows, vectorColumns } from '../../src/report/views/vector-rows.ts';
import { problemFrom, problemIn } from '../support/analysed.ts';
import { PATROL, studied } from './support.ts';

const factory = studied(problemIn('examples/factory.fpomdp'));
const patrol = studied(problemFrom(PATROL), { depth: 'schemes' });
const columns = vectorColumns(factory.solved, true);
const rows = vectorRows(factory.solved.valueFunction, factory.judged('Closest'));
const cells = (row) => columns.map((column) => column.text(row));
const sorted = (title, descending) =>
  sortedRows(
    rows,
    columns.find((column) => column.title === title),
    descending,
  );

test('the table has every vector: first where the loss arises, then those that are intended', () => {
  assert.deepEqual(
    columns.map(({ title }) => title),
    ['To go', 'Vector', 'Action', 'Scheme', 'Switch set', 'Step bound'],
  );
  assert.equal(rows.length, 39);
  assert.deepEqual(cells(rows[0]), ['1', '#0', 'ProcessP34', '{F1, F2}', 'itself, #1', '12.7']);
  assert.deepEqual(
    rows.slice(1, 7).map(({ stage }) => stage),
    [6, 5, 4, 3, 2, 1],
  );
});

test('it sorts by numbers and by names, and filters by words', () => {
  const bounds = sorted('Step bound', true).map(({ judged }) => judged.bound);
  assert.deepEqual(
    bounds,
    bounds.toSorted((a, b) => b - a),
  );
  assert.ok(bounds[0] > 2000);
  assert.deepEqual(
    [sorted('Action', false)[0], sorted('Action', true)[0]].map((row) => cells(row)[2]),
    ['ProcessP1', 'StampP4'],
  );
  assert.deepEqual(
    filteredRows(rows, columns, 'reject P34').map((row) => cells(row)[2]),
    ['RejectP34'],
  );
  assert.deepEqual(filteredRows(rows, columns, '(['), []);
});

test('visible variables get a column', () => {
  const when = vectorColumns(patrol.solved, false).find(({ title }) => title === 'When');
  assert.ok(vectorRows(patrol.solved.valueFunction, undefined).map(when.text).includes('Cell = 1'));
});

test('the envelope is the maximum everywhere, with ties and parallel lines too', () => {
  for (let seed = 0; seed < 300; seed++) {
    const random = seededRandom(seed);
    const draw = () => (seed % 2 === 0 ? Math.floor(5 * random()) : random());
    const [starts, ends] = [0, 1].map(() => Array.from({ length: 1 + (seed % 12) }, draw));
    const segments = envelope(starts, ends, 1e-9);
    assert.deepEqual([segments[0].from, segments.at(-1).to], [0, 1]);
    for (const { vector, from, to } of segments) {
      assert.ok(from < to);
      for (const share of [from, (from + to) / 2, to]) {
        const values = starts.map((start, at) => (1 - share) * start + share * ends[at]);
        assert.ok(Math.max(...values) - values[vector] < 1e-8, `seed ${seed}`);
      }
    }
  }
});

test("the tiger's line runs from door to door through all nine vectors", () => {
  const { solved, model } = studied(problemIn('examples/tiger.fpomdp'), { depth: 'schemes' });
  const [set] = solved.valueFunction.stages[0].sets;
  const [from, to] = tellingPair(model, set, certainEnds(solved, tellingSet(solved.valueFunction)));
  assert.deepEqual([from.label, to.label].sort(), ['Door = left', 'Door = right']);
  const segments = segmentsBetween(model, set, from, to);
  assert.equal(segments.length, 9);
  assert.equal(model.actions[set.vectors[segments[4].vector].action].name, 'Listen');
  assert.equal(valueAlong(from, to, segments[4].vector, 0.5).toFixed(3), '19.371');
});

test('the initial belief is an end, also among 2^41 states', () => {
  const { solved, analysis } = studied(problemIn('examples/line.fpomdp'), { depth: 'solve' });
  const [initial] = namedEnds(solved, { stage: 2, set: 0 }, [], []);
  assert.equal(Math.max(...initial.values()).toFixed(7), analysis.solution.value.toFixed(7));
  assert.ok(certainEnds(solved, { stage: 2, set: 0 }).length <= 32);
});

test('between a belief that loses and its projection, the action changes', () => {
  const where = factory.judged('Closest').example;
  const set = factory.solved.valueFunction.stages[where.stage].sets[where.set];
  const [from, to] = namedEnds(factory.solved, where, subjectsOf(factory.report), []).filter(({ label }) =>
    label.startsWith('Closest'),
  );
  const segments = segmentsBetween(factory.model, set, from, to);
  assert.deepEqual([segments[0].vector, segments.at(-1).vector], [where.intended, where.executed]);
});

test('every set of a model with a visible variable has its ends', () => {
  for (const [stage, { sets }] of patrol.solved.valueFunction.stages.entries()) {
    for (const set of sets.keys()) {
      const ends = namedEnds(patrol.solved, { stage, set }, subjectsOf(patrol.report), []);
      assert.ok(ends.length >= 2 && ends.every((end) => end.values().every(Number.isFinite)));
    }
  }
});
