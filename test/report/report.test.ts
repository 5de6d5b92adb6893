import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { deserialize, serialize } from 'node:v8';
import { NOTHING_YET } from '../../src/analysis/result.ts';
import { decode, encode } from '../../src/report/codec.ts';
import { reportOf } from '../../src/report/report.ts';
import { sidewaysShifts } from '../../src/report/views/dodge.ts';
import { sourceExcerpt } from '../../src/report/views/source-excerpt.ts';
import { subjectsOf } from '../../src/report/views/subjects.ts';
import { plottedPoints } from '../../src/report/views/trade-offs.ts';
import { seededRandom } from '../../src/support/random.ts';
import { problemIn } from '../support/analysed.ts';
import { studied } from './support.ts';

const factory = studied(problemIn('examples/factory.fpomdp'), { depth: 'tradeOffs' });

test('a report survives its encoding, with what it shares still shared', () => {
  const copy = decode(encode(factory.report));
  assert.deepEqual(copy, factory.report);
  const [[[first]], [[second]]] = copy.declared[0].vectors;
  assert.equal(first.approximation, second.approximation);
  const odd = { limit: Infinity, list: Array.from({ length: 40 }, (_, at) => at - 3), halves: Array(40).fill(0.5) };
  assert.deepEqual(decode(encode(odd)), odd);
});

test('a typed array is encoded without the rest of its buffer', () => {
  const whole = new Float64Array(100_000).fill(7);
  const shared = new Float64Array(new SharedArrayBuffer(16)).fill(3);
  const received = deserialize(serialize({ whole, part: Float64Array.of(1, 2) })).part;
  const text = encode([whole.subarray(5, 7), shared, received]);
  assert.ok(text.length < 400);
  assert.deepEqual(decode(text), [Float64Array.of(7, 7), Float64Array.of(3, 3), Float64Array.of(1, 2)]);
});

test('the headline says in words how the results stand', () => {
  const { problem, analysis, report } = factory;
  assert.equal(report.headline.standing, 'done');
  assert.deepEqual(
    report.headline.verdict.map(({ lead }) => lead),
    ['Optimal value 12.1', 'First action', 'Correlations to keep', 'What that loses'],
  );
  assert.deepEqual(report.headline.requirements, [
    { index: 0, met: true, text: "The requirement loss <= 0 is met by the search's schemes: the bound is 0." },
  ]);

  const running = reportOf('f', problem, { ...NOTHING_YET, phase: 'solving' });
  assert.deepEqual([running.headline.label, running.solution, running.points], ['running: solving', null, []]);
  const cut = reportOf('f', problem, { ...analysis, status: 'cancelled', phase: 'cancelled', notes: ['A note.'] });
  assert.deepEqual(
    [cut.headline.standing, cut.headline.label, cut.headline.notes],
    ['partial', 'cancelled', ['A note.']],
  );

  const outdated = reportOf('f', problem, { label: 'outdated', detail: 'The model has changed.' });
  assert.deepEqual([outdated.headline.label, outdated.solution, outdated.found], ['outdated', null, null]);
  assert.equal(reportOf('f', null, { label: '1 error', detail: 'No results.' }).headline.summary, 'No results.');
});

test("the factory's points: ours reaches 0 with 6 constraints, where KL's choice still loses 1", () => {
  const figures = (kind) =>
    plottedPoints(factory.report.points, 'constraints', kind).map(
      ({ point, x, y }) => `${point.name} ${x} ${+y.toFixed(2)}`,
    );
  assert.deepEqual(figures('measured'), [
    'Search 5 1',
    'KL 5 1',
    'Search 6 0',
    'KL 6 1',
    'Closest 6 1',
    'Directed 7 0',
  ]);
  assert.deepEqual(figures('total').slice(2, 5), ['Search 6 0', 'KL 6 1.25', 'Closest 6 1.25']);
  assert.deepEqual(figures('worst').slice(2, 5), ['Search 6 0', 'KL 6 1.25', 'Closest 6 1.25']);
  const [, , ours, , closest] = factory.report.points;
  assert.deepEqual(
    [ours.scheme, ours.marginals.join(' '), ours.declaration],
    ['a scheme for each vector, within {FM, F3} {F3, F4}', '0,3 3,4', null],
  );
  assert.equal(closest.declaration, 0);
});

test("the factory's comment and the walkthrough name the pair that KL chooses in the report", () => {
  const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
  const { scheme } = factory.report.points.findLast(({ name }) => name === 'KL');
  const { steps } = JSON.parse(read('package.json')).contributes.walkthroughs[0];
  const texts = [read('examples/factory.fpomdp'), ...steps.map(({ description }) => description)];
  const named = texts.flatMap((text) => /KL divergence[^.]*?(\{.*?\})/.exec(text)?.[1] ?? []);
  assert.deepEqual(named, [scheme, scheme]);
  assert.ok(read('client/walkthrough/report.md').includes(`| \`${scheme}\` | KL divergence | 1 |`));
});

test('on point-based vectors no total is shown as a bound', () => {
  const { report } = studied(problemIn('examples/coins.fpomdp'), { method: 'point' });
  assert.match(report.headline.notes.at(-1), /point-based, so nothing is proved/);
  assert.ok(report.points.length > 0);
  for (const { guaranteed, losses } of report.points)
    assert.ok(!guaranteed && (losses.total?.text ?? '≈').startsWith('≈'));
});

test('the subjects are the search and each declared scheme, and none where there is nothing to project', () => {
  assert.deepEqual(
    subjectsOf(factory.report).map(({ label }) => label),
    ["The search's schemes", 'Closest', 'Directed'],
  );
  assert.deepEqual(subjectsOf(studied(problemIn('examples/tiger.fpomdp', { horizon: 2 })).report), []);
});

test('marks that would cover each other stand side by side, and others stay', () => {
  const marks = [
    [100, 0],
    [100, 3],
    [108, 0],
    [100, 50],
    [300, 0],
  ].map(([x, y]) => ({ x, y }));
  const xs = sidewaysShifts(marks, 12).map((shift, at) => Math.round(marks[at].x + shift));
  assert.deepEqual(xs, [91, 103, 115, 100, 300]);
});

test('no two marks overlap once they are shifted', () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = seededRandom(seed);
    const marks = Array.from({ length: 12 }, () => ({ x: 30 * Math.floor(4 * random()), y: 100 * random() }));
    const moved = sidewaysShifts(marks, 12).map((shift, at) => ({ ...marks[at], x: marks[at].x + shift }));
    const covers = (a, b) => a !== b && Math.max(Math.abs(a.x - b.x), Math.abs(a.y - b.y)) < 11.99;
    assert.ok(!moved.some((a) => moved.some((b) => covers(a, b))), `seed ${seed}`);
  }
});

test('an excerpt names its line, whatever the line breaks, and stays short', () => {
  const excerpt = sourceExcerpt('a\r\nb\rc Name {\nd', { start: 7, end: 11 });
  assert.deepEqual(excerpt, { line: 3, before: 'a\nb\nc ', marked: 'Name', after: ' {\nd' });
  const { before, after } = sourceExcerpt('x'.repeat(1e6), { start: 5e5, end: 5e5 + 1 });
  assert.ok(before.length + after.length <= 4000);
});
