import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fastEngine } from '../../src/pruning/engines.ts';
import { dot } from '../../src/model/vector-math.ts';
import { flowGeometry, marginalGeometry, randomMarginals, VECTOR_FAMILIES } from './inputs.ts';
import { casesOf, fast, leadsOf, leastAt, reference, toleranceFor } from './support.ts';

function geometryFor({ seed, random, between }) {
  if (seed % 3 === 2) return { geometry: flowGeometry(random, between(3, 6), between(2, 5), 6), blockCount: 6 };
  // With 7 bits the program gets its columns on demand.
  const bits = seed % 6 === 4 ? 7 : between(2, 4);
  return { geometry: marginalGeometry(bits, randomMarginals(random, bits, between(0, 3))), blockCount: 2 ** bits };
}

function assertWitness({ before, after }, vectors, { blocks, balance, shared }, pair, label) {
  const valueOf = ({ columns, coefficients }, point) =>
    dot(
      coefficients,
      columns.map((column) => point[column]),
    );
  for (const row of shared) assert.ok(Math.abs(valueOf(row, before) - valueOf(row, after)) <= 2e-11, label);
  [before, after].forEach((point, side) => {
    for (const row of balance ?? []) assert.ok(Math.abs(valueOf(row, point) - row.equals) <= 2e-11, label);
    const belief = new Float64Array(vectors[0].length);
    blocks.forEach((block, column) => block >= 0 && (belief[block] += point[column]));
    assert.ok(Math.min(...point) >= 0 && Math.abs(belief.reduce((sum, mass) => sum + mass) - 1) <= 2e-11, label);
    assert.ok(leastAt(leadsOf(vectors[pair[side]], vectors.toSpliced(pair[side], 1)), belief) > 0, label);
  });
}

for (const family of Object.keys(VECTOR_FAMILIES)) {
  test(`the kernel and glpk.js agree on which ${family} vectors switch`, () => {
    const seen = new Set();
    for (const each of casesOf(family, 18)) {
      const { geometry, blockCount } = geometryFor(each);
      const vectors = each.draw(each.between(2, 5), blockCount);
      const tolerance = toleranceFor(vectors);
      for (let to = 1; to < vectors.length; to++) {
        const verdict = fast.switchTest(vectors, geometry, tolerance)(0, to);
        seen.add(verdict.kind);
        if (verdict.kind === 'switches') assertWitness(verdict, vectors, geometry, [0, to], each.label);
        // glpk.js must not prove the opposite with a margin that is clearly on the other side of the tolerance.
        const [factor, opposite] = verdict.kind === 'stays' ? [1.25, 'switches'] : [0.8, 'stays'];
        assert.notEqual(reference.switchTest(vectors, geometry, factor * tolerance)(0, to).kind, opposite, each.label);
      }
    }
    assert.deepEqual([...seen].sort(), ['stays', 'switches']);
  });
}

test('two bits that are bet to be equal switch under their marginals, and not under their joint', () => {
  const vectors = [Float64Array.of(1, -1, -1, 1), Float64Array.of(0, 0, 0, 0)];
  for (const lp of [fast, reference]) {
    const [apart, together] = [[[0], [1]], [[0, 1]]].map((scheme) =>
      lp.switchTest(vectors, marginalGeometry(2, scheme), 1e-9),
    );
    // In turn, since tests share what the engine has loaded.
    assert.deepEqual(
      [apart, together, apart].map((test) => test(0, 1).kind),
      ['switches', 'stays', 'switches'],
    );
  }
});

test('degenerate programs of a thousand states need no fallback', () => {
  const lp = fastEngine(() => null);
  const chain = Array.from({ length: 8 }, (_, first) => [first, first + 1, first + 2]);
  const geometry = marginalGeometry(10, chain);
  for (const { between, label } of casesOf('degenerate', 4)) {
    // Sums of a few terms over three bits each, as a factored model gives them.
    const terms = Array.from({ length: 6 }, () => [between(0, 9), between(0, 9), between(0, 9)]);
    const vectors = Array.from({ length: 30 }, () => {
      const weights = terms.map(() => between(-5, 5));
      const holds = (state) => terms.map((bits) => bits.reduce((parity, bit) => parity ^ ((state >> bit) & 1), 0));
      return Float64Array.from({ length: 1024 }, (_, state) => dot(weights, holds(state)));
    });
    for (let to = 1; to < 4; to++) {
      const verdict = lp.switchTest(vectors, geometry, toleranceFor(vectors))(0, to);
      if (verdict.kind === 'switches') assertWitness(verdict, vectors, geometry, [0, to], label);
    }
  }
  assert.deepEqual([lp.counts.solved > 0, lp.counts.fallbacks], [true, 0]);
});
