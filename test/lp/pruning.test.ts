import assert from 'node:assert/strict';
import { test } from 'node:test';
import { packedRows, zeroRows } from '../../src/model/rows.ts';
import { addScaled, dot, maximum } from '../../src/model/vector-math.ts';
import { incrementalPruning } from '../../src/solve/exact/prune/incremental-pruning.ts';
import { monahan } from '../../src/solve/exact/prune/monahan.ts';
import { prunedUnion } from '../../src/solve/exact/prune/union.ts';
import { solveExact } from '../../src/solve/exact/value-iteration.ts';
import { fastEngine } from '../../src/pruning/engines.ts';
import { problemIn } from '../support/analysed.ts';
import { TooLargeError } from '../../src/support/errors.ts';
import { randomBelief, randomTerms, rows, VECTOR_FAMILIES } from './inputs.ts';
import {
  assertCovered,
  casesOf,
  checkedSurface,
  engineOn,
  fast,
  leadsOf,
  prune,
  reference,
  toleranceFor,
} from './support.ts';

const engine = engineOn(fast);

function allSums({ reward, projected }) {
  return projected.reduce(
    (sums, { count, width, cells }) =>
      sums.flatMap((sum) => Array.from({ length: count }, (_, row) => sum.map((v, at) => v + cells[row * width + at]))),
    [reward],
  );
}

for (const family of Object.keys(VECTOR_FAMILIES)) {
  test(`pruning ${family} vectors loses nothing and keeps nothing useless`, () => {
    for (const { seed, between, draw, label } of casesOf(family, 8)) {
      const vectors = draw(between(2, 24), seed % 8 === 7 ? 140 : between(1, 10));
      const [ours, theirs] = [fast, reference].map((lp) => checkedSurface(lp, vectors, label));
      // Elsewhere a lead can be so near the tolerance that either verdict is right.
      if (!['nearly parallel', 'badly scaled'].includes(family)) assert.deepEqual(ours, theirs, label);
    }
  });

  test(`a backup of ${family} vectors covers every plan`, () => {
    for (const each of casesOf(family, 4)) {
      const terms = randomTerms(each, { actions: 2, outcomes: 3, vectors: 4, width: each.between(2, 6) });
      const sums = terms.flatMap(allSums);
      const tolerance = toleranceFor(sums);
      const found = incrementalPruning(terms, tolerance, engine).vectors;
      assertCovered(
        sums,
        found.map(({ values }) => values),
        7 * tolerance,
        each.label,
      );
      for (const { action, values, choices } of found) {
        const sum = terms[action].reward.slice();
        terms[action].projected.forEach(({ cells, width }, at) =>
          addScaled(sum, cells.subarray(choices[at] * width), 1),
        );
        assert.deepEqual(values, sum, each.label);
      }
    }
  });

  test(`a large backup of ${family} vectors has the value of Monahan's enumeration`, () => {
    for (const each of casesOf(family, 2)) {
      const width = each.seed % 2 === 0 ? each.between(2, 4) : 20;
      const terms = randomTerms(each, { actions: 2, outcomes: 2, vectors: width === 20 ? 12 : 75, width });
      const tolerance = toleranceFor(terms.flatMap(allSums));
      const [ours, listed] = [incrementalPruning, monahan].map((backUp) =>
        backUp(terms, tolerance, engine).vectors.map(({ values }) => values),
      );
      const known = new Set(ours.map(String));
      for (const vector of listed.filter((values) => !known.has(String(values)))) {
        const { lower } = fast.maximizeMargin({ margins: leadsOf(vector, ours), floors: [] }, 5 * tolerance);
        assert.ok(lower <= 5 * tolerance, each.label);
      }
    }
  });
}

for (const family of Object.keys(VECTOR_FAMILIES)) {
  test(`screening a large union of ${family} vectors loses nothing, and keeps the first of equal ones`, () => {
    for (const { draw, between, label } of casesOf(family, 1)) {
      const width = between(2, 5);
      const distinct = draw(family === 'plain' ? 1000 : 200, width);
      const vectors = [...distinct, ...Array.from({ length: 6000 }, () => distinct[between(0, 99)])];
      const tolerance = toleranceFor(vectors);
      const union = { vectors: packedRows(vectors), hints: zeroRows(vectors.length, width), tolerance };
      const kept = Array.from(prunedUnion(union, engine).kept);
      const left = kept.map((index) => vectors[index]);
      assertCovered(distinct, left, 1.01 * tolerance, label, fast);
      assert.ok(kept.at(-1) < distinct.length, label);
      if (family === 'degenerate') assert.deepEqual(kept, prune(distinct, tolerance, engine), label);
    }
  });
}

test('beside penalties, pruning loses no more at any belief than a share of the values there', () => {
  for (const each of casesOf('plain', 12)) {
    const { seed, random, between } = each;
    const width = between(2, 5);
    const penalised = (value) => (random() < 0.15 ? value - 10 ** between(3, 15) : value);
    const isScreened = seed === 0;
    const plain = randomTerms(each, { actions: 2, outcomes: isScreened ? 2 : 3, vectors: isScreened ? 56 : 6, width });
    const terms = plain.map(({ reward, projected }) => ({
      reward,
      projected: projected.map((vectors) => ({ ...vectors, cells: vectors.cells.map(penalised) })),
    }));
    const sums = terms.flatMap(allSums);
    const union = { vectors: packedRows(sums), hints: zeroRows(sums.length, width), tolerance: 1e-9 };
    const kept = isScreened
      ? Array.from(prunedUnion(union, engine).kept, (index) => sums[index])
      : incrementalPruning(terms, 1e-9, engine).vectors.map(({ values }) => values);
    assert.ok(kept.length < sums.length / 2, each.label);
    for (let trial = 0; trial < 200; trial++) {
      // Masses of every order of magnitude, since a penalty of 1e12 is decided at a chance of 1e-12.
      const weights = randomBelief(random, width).map((mass) => (random() < 0.5 ? mass : mass * 10 ** -between(1, 17)));
      const total = weights.reduce((sum, weight) => sum + weight);
      const [best, left] = [sums, kept].map((vectors) =>
        maximum(vectors.map((values) => dot(values, weights) / total)),
      );
      assert.ok(best - left <= 1e-8 * Math.max(1, Math.abs(best)), `${each.label}: ${left} for ${best}`);
    }
  }
});

test('of equal vectors the first stays, and one that only ties goes', () => {
  assert.deepEqual(prune(rows([1, 0], [0.5, 0.5], [0, 1], [1, 0], [1, -1], [0, 1]), 1e-9, engine), [0, 2]);
  assert.deepEqual(prune(rows([0, 0], [0, 0]), 0, engine), [0]);
  assert.deepEqual(prune([], 1e-9, engine), []);
});

test('a lead counts from the tolerance on', () => {
  const withLead = (lead) => prune(rows([1, 0], [0, 1], [0.5 + lead, 0.5 + lead]), 1e-9, engine);
  assert.deepEqual(
    [withLead(0.8e-9), withLead(1.2e-9)],
    [
      [0, 1],
      [0, 1, 2],
    ],
  );
});

test('a chain of nearly equal vectors cannot lose more than one tolerance', () => {
  const chain = Array.from({ length: 50 }, (_, step) => Float64Array.of(step * 0.6e-9, 1));
  assert.ok(prune(chain, 1e-9, engine).at(-1) >= 48);
});

test('wrong hints change nothing, and right ones save every LP', () => {
  for (const { draw, random } of casesOf('plain', 3)) {
    const vectors = packedRows(draw(100, 5));
    const surfaceWith = (hints) => fast.upperSurface({ vectors, tolerance: 1e-9, hints }, engine.deadline);
    const { kept, witnesses } = surfaceWith(undefined);
    assert.equal(kept.length, 100);
    assert.deepEqual(surfaceWith(packedRows(Array.from(kept, () => randomBelief(random, 5)))).kept, kept);
    const before = fast.counts.solved;
    assert.deepEqual(surfaceWith(witnesses).kept, kept);
    assert.equal(fast.counts.solved, before);
  }
});

test('a backup that outgrows its memory stops early, and says so', () => {
  const [each] = casesOf('plain', 1);
  const terms = randomTerms(each, { actions: 1, outcomes: 12, vectors: 10, width: 30 });
  for (const backUp of [incrementalPruning, monahan]) {
    assert.throws(() => backUp(terms, 1e-9, engine, 2 ** 20), TooLargeError);
  }
  assert.deepEqual(prune(rows([1, 0], [0, 0]), 1e-9, engine), [0]);
});

test('among a thousand vectors, the tree of ceilings finds those that a plain LP for each finds', () => {
  for (const { draw, random, between, label } of casesOf('plain', 2)) {
    const vectors = draw(1000, between(3, 6)).map((vector) => {
      const factor = 1 - 0.05 * random() ** 2;
      return vector.map((value) => factor * value);
    });
    const leads = (vector, index) =>
      fast.maximizeMargin({ margins: leadsOf(vector, vectors.toSpliced(index, 1)), floors: [] }, 0).lower > 0;
    const kept = new Set(prune([...vectors, ...vectors], 1e-12, engine));
    assert.ok(kept.size > 100 && kept.size < 900 && Math.max(...kept) < 1000, label);
    for (let index = 0; index < 1000; index += 7) assert.equal(kept.has(index), leads(vectors[index], index), label);
  }
});

test('the examples are solved with no fallback, those that need columns on demand too', () => {
  const lp = fastEngine(() => null);
  for (const name of ['tiger', 'network', 'pumps', 'reserve']) {
    assert.equal(solveExact(problemIn(`examples/${name}.fpomdp`).model, {}, engineOn(lp)).limit, null);
    assert.equal(lp.counts.fallbacks, 0, name);
  }
});
