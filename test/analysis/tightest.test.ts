// The tightest bound in an analysis: how close it comes, what it decides, and where it gives way.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { analyze } from '../../src/analysis/analyze.ts';
import { tightestTotal } from '../../src/analysis/result.ts';
import { parseScheme } from '../../src/language/read.ts';
import { totalsText } from '../../src/present/judgement.ts';
import { deadlineIn } from '../../src/support/deadline.ts';
import { analysed, engine, problemFrom, problemIn } from '../support/analysed.ts';
import { example } from '../support/files.ts';

const factory = example('factory');
const random = (number) => problemIn(`test/reference/random/random${number}.fpomdp`);

test("the factory's Closest shows E first, and then only ever a lower bound", () => {
  const shown = [];
  const onUpdate = ({ declared }) => declared?.[0] && shown.push(tightestTotal(declared[0].totals));
  const { declared } = analyze(problemFrom(factory), {}, engine, onUpdate);
  assert.ok(shown.some((bound) => Math.abs(bound - 8.9) < 1e-6));
  assert.deepEqual(
    shown,
    shown.toSorted((a, b) => b - a),
  );
  assert.equal(tightestTotal(declared[0].totals), 1.25);
  assert.equal(totalsText(declared[0].totals), '1.25 by branch and bound; U = 6206, E = 8.9, E-region = 8.9');
});

test('a requirement gets more digits than the bound usually has', () => {
  // The worst loss is 1.2487, where the agent is about to reject the last two parts.
  const text = factory.replace('require loss <= 0', 'require loss(Closest) <= 1.2495\nrequire loss(Closest) <= 1.2483');
  const [{ verdict, bound }, below] = analysed(problemFrom(text)).requirements;
  assert.deepEqual([verdict, bound], ['met', 1.2495]);
  assert.equal(below.verdict, 'violated');
});

test('the bound and the worst belief meet, far above what random beliefs lose', () => {
  // The reference's 4,000 beliefs lose at most 6.53, and E-region is 35.5.
  const { found } = analysed(random(435), { scheme: '{}' });
  assert.ok(found.worst.loss > 9.2 && found.worst.loss <= tightestTotal(found.totals), `${found.worst.loss}`);
  assert.ok(tightestTotal(found.totals) < 9.4, `${tightestTotal(found.totals)}`);
});

test('time that a limit leaves over tightens the bound further', () => {
  const problem = random(115);
  const options = { scheme: parseScheme('{}', problem) };
  const [brief, longer] = [Infinity, 1e5].map((seconds) =>
    analyze(problem, options, { ...engine, deadline: deadlineIn(seconds) }),
  );
  assert.deepEqual([brief.status, longer.status], ['done', 'done']);
  const [first, last] = [brief, longer].map(({ found }) => tightestTotal(found.totals));
  assert.ok(last < first && first < brief.found.totals.eRegion, `${first}, ${last}`);
  assert.ok(longer.found.worst.loss <= last && last <= 1.05 * longer.found.worst.loss);
});

test('on an infinite horizon the tail is bounded by E*', () => {
  const { found } = analysed(problemIn('examples/coins.fpomdp'), { scheme: 'Independent' });
  const bound = tightestTotal(found.totals);
  assert.ok(found.loss.loss <= bound && bound < 2 && bound < found.totals.eRegion, `${bound}`);
});

test('a density tree keeps E-region, without a note', () => {
  const { found, notes, status } = analysed(random(435), { scheme: { kind: 'tree', root: null } });
  assert.deepEqual([tightestTotal(found.totals), notes, status], [found.totals.eRegion, [], 'done']);
});
