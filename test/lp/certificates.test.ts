// Verdicts must not rest on the solvers being right. These tests give them solvers that are wrong.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compileKernel } from '../../scripts/build/kernel.ts';
import { fastEngine, referenceEngine } from '../../src/pruning/engines.ts';
import { seededRandom } from '../../src/support/random.ts';
import { marginalGeometry } from './inputs.ts';
import { casesOf, checkedSurface, engineOn, fast, glpk, leadsOf, prune } from './support.ts';

const RIGHT_PIVOT = 'const inverse = 1 / solved[position];';
const edit = (source) => source.replace(RIGHT_PIVOT, 'const inverse = 1.01 / solved[position];');
const faulty = new WebAssembly.Module(await compileKernel({ optimize: false, edit }));

test('a kernel that pivots wrongly fails its certificates, and glpk.js gives the answers', () => {
  const lp = fastEngine(glpk, faulty);
  for (const { draw, label } of [...casesOf('plain', 4), ...casesOf('degenerate', 4), ...casesOf('duplicated', 4)]) {
    const vectors = draw(20, 4);
    assert.deepEqual(checkedSurface(lp, vectors, label), checkedSurface(fast, vectors, label));
    const geometry = marginalGeometry(2, [[0], [1]]);
    const [theirs, ours] = [lp, fast].map((each) => each.switchTest(vectors.slice(0, 3), geometry, 1e-9)(0, 1).kind);
    assert.equal(theirs, ours, label);
  }
  assert.ok(lp.counts.fallbacks > lp.counts.solved / 4, JSON.stringify(lp.counts));
  assert.equal(fast.counts.fallbacks, 0);
});

test('where no solver can tell, a vector stays and a pair is undecided', () => {
  const engine = engineOn(referenceEngine(() => null));
  const vectors = [Float64Array.of(1, 0, 0, 1), Float64Array.of(0, 1, 1, 0), Float64Array.of(0.4, 0.4, 0.4, 0.4)];
  assert.deepEqual(prune(vectors, 1e-9, engine), [0, 1, 2]);
  assert.equal(engine.lp.switchTest(vectors, marginalGeometry(2, [[0, 1]]), 1e-9)(0, 1).kind, 'undecided');
});

test('whatever a general solver claims, the bounds hold', () => {
  const random = seededRandom(1);
  const lies = [() => random(), () => random() - 0.5, () => 0, () => NaN, () => Infinity, () => -1, () => 1e308];
  for (const lie of lies) {
    const lp = referenceEngine(({ columnCount, rows }) => {
      const point = new Float64Array(columnCount).map(lie);
      const total = random() < 0.5 ? point.reduce((sum, mass) => sum + mass) : 1;
      return { point: point.map((mass) => mass / total), weights: new Float64Array(rows.length).map(lie) };
    });
    for (const { draw, label } of casesOf('plain', 20)) {
      const [own, ...rivals] = draw(6, 4);
      const problem = { margins: leadsOf(own, rivals.slice(2)), floors: leadsOf(rivals[0], [rivals[1]]) };
      const [truth, claimed] = [fast, lp].map((each) => each.maximizeMargin(problem));
      assert.ok(claimed.lower <= truth.upper + 1e-10 && claimed.upper >= truth.lower - 1e-10, `${label}, ${lie}`);
    }
  }
});
