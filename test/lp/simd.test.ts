import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compileKernel } from '../../scripts/build/kernel.ts';
import { fastEngine } from '../../src/pruning/engines.ts';
import { incrementalPruning } from '../../src/solve/exact/prune/incremental-pruning.ts';
import { marginalGeometry, randomMarginals, randomTerms, VECTOR_FAMILIES } from './inputs.ts';
import { casesOf, engineOn, glpk, leadsOf, toleranceFor } from './support.ts';

const scalar = new WebAssembly.Module(await compileKernel({ simd: false, optimize: false }));

function answers(lp, family) {
  const all = Array.from(casesOf(family, 6), (each) => {
    const bits = each.seed % 6 === 5 ? 8 : each.between(2, 4);
    const vectors = each.draw(each.between(3, 40), 2 ** bits);
    const tolerance = toleranceFor(vectors);
    const geometry = marginalGeometry(bits, randomMarginals(each.random, bits, 2));
    const terms = randomTerms(each, { actions: 2, outcomes: 2, vectors: 20, width: each.between(2, 9) });
    return [
      lp.maximizeMargin({ margins: leadsOf(vectors[0], vectors.slice(1)), floors: [] }),
      lp.switchTest(vectors, geometry, tolerance)(0, 1),
      incrementalPruning(terms, toleranceFor([terms[0].reward]), engineOn(lp)),
    ];
  });
  return { all, counts: lp.counts };
}

for (const family of Object.keys(VECTOR_FAMILIES)) {
  test(`with and without SIMD the kernel gives the same numbers on ${family} vectors`, () => {
    assert.deepEqual(answers(fastEngine(glpk), family), answers(fastEngine(glpk, scalar), family));
  });
}
