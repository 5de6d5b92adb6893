// The figures of the shipped examples.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { tightestTotal } from '../../src/analysis/result.ts';
import { vectorCount } from '../../src/model/value-function.ts';
import { marginalsBriefly } from '../../src/present/schemes.ts';
import { modelSummary, schemeSummary } from '../../src/present/summaries.ts';
import { analysed, problemIn } from '../support/analysed.ts';
import { assertClose } from '../support/close.ts';

const example = (name, constants = {}) => problemIn(`examples/${name}.fpomdp`, { constants });

test('the factory needs two weak correlations, and its closest scheme loses', () => {
  const problem = example('factory');
  const analysis = analysed(problem);
  assert.equal(
    modelSummary(problem.model, analysis),
    'Optimal value 12.1; start with StampP1; keep {FM, F3} {F3, F4}, which loses nothing.',
  );
  assert.deepEqual(
    analysis.declared.map((judgement) => schemeSummary(problem.model, judgement)),
    [
      'Closest is lossy: it drops {FM, F3} {F3, F4}, has a measured loss of 1, and loses at most 1.25 from any start.',
      'Directed is lossless: it loses nothing from any start.',
    ],
  );
  assert.equal(analysis.requirements[0].verdict, 'met');
  assert.equal(analysis.status, 'done');
});

test('the tiger has 9 vectors, and nothing to project', () => {
  const { solution, notes } = analysed(example('tiger'));
  assertClose(solution.value, 19.37137, 1e-5);
  assert.equal(vectorCount(solution.valueFunction.stages[0]), 9);
  assert.match(notes.join(), /nothing to project/);
});

test('the coins have B* = 2.02 and U* = 4.04, and lose 1.98', () => {
  const [{ stageBounds, totals, loss }] = analysed(example('coins')).declared;
  assertClose(stageBounds[0], 2.02);
  assertClose(totals.u, 4.04);
  assertClose(loss.loss, 1.98);
  assert.ok(totals.residualTerm > 0 && loss.loss <= tightestTotal(totals));
});

for (const N of [4, 40, 400]) {
  test(`a line of ${N} stations has the same value and bounds`, () => {
    const { solution, found, declared } = analysed(example('line', { N }), { depth: 'schemes', quick: true });
    assertClose(solution.value, 18.75977043, 1e-9);
    assertClose(declared[0].totals.u, 331.035, 1e-5);
    assert.ok(found.totals.u < declared[0].totals.u / 3);
  });
}

test('countdown is solved, bounded and measured on 2 blocks of 2^40 states', () => {
  const { solution, found } = analysed(example('countdown'), { scheme: '{}' });
  assertClose(solution.value, 31.26394486, 1e-9);
  assert.ok(solution.valueFunction.stages.every(({ sets }) => sets[0].blockCount === 2));
  assert.ok(found.totals.guaranteed && found.loss.exact);
  assert.ok(0 < found.loss.loss && found.loss.loss <= found.worst.loss && found.worst.loss <= found.totals.eRegion);
});

for (const [name, recommended, safe, klLoss] of [
  ['pumps', '{Grit, Pump[1]} {Grit, Pump[2]}', '{Grit, Pump[1], Pump[2]}', 1.1302],
  ['reserve', '{Rats, Stoats}', '{Rats, Stoats, Cats}', 1.94914],
]) {
  test(`on ${name} the search is lossless, and KL's choice loses at the same budget`, () => {
    const problem = example(name);
    const analysis = analysed(problem, { depth: 'rivals', method: 'exact' });
    const { found, rivals } = analysis;
    const kl = rivals.find(({ measure }) => measure === 'kl').judgement;
    assert.ok(problem.model.states.length >= 12);
    assert.ok(found.lossless);
    assert.equal(marginalsBriefly(problem.model, analysis.union), safe);
    // The model's own start needs less than the worst one does.
    const summary = modelSummary(problem.model, analysis);
    assert.ok(summary.includes(`keep ${recommended}, which loses nothing`), summary);
    assertClose(kl.loss.loss, klLoss, 1e-5);
    assert.ok(kl.distances.kl < found.distances.kl);
  });
}
