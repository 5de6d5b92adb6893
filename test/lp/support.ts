import assert from 'node:assert/strict';
import { fastEngine, referenceEngine } from '../../src/pruning/engines.ts';
import { loadGlpk } from '../../src/lp/glpk/load-glpk.ts';
import { packedRows, rowOf } from '../../src/model/rows.ts';
import { WITNESS_SLACK } from '../../src/lp/tolerances.ts';
import { difference, dot, largestMagnitude } from '../../src/model/vector-math.ts';
import { surfaceOf } from '../../src/solve/exact/prune/prune.ts';
import { NO_DEADLINE } from '../../src/support/deadline.ts';
import { seededRandom } from '../../src/support/random.ts';
import { below, VECTOR_FAMILIES } from './inputs.ts';

export const glpk = await loadGlpk();
export const fast = fastEngine(glpk);
export const reference = referenceEngine(glpk);

/** LP_ROUNDS=50 runs fifty times as many cases. */
const ROUNDS = Number(process.env.LP_ROUNDS ?? 1);

export function engineOn(lp) {
  return { lp, deadline: NO_DEADLINE, pool: null };
}

/** The indices of the vectors that stay. */
export function prune(vectors, tolerance, engine) {
  return Array.from(surfaceOf({ vectors: packedRows(vectors), tolerance }, engine).kept);
}

/** Seeded cases of one family. Each has a function that draws vectors, and a label that names the seed. */
export function* casesOf(family, count) {
  for (let seed = 0; seed < count * ROUNDS; seed++) {
    const random = seededRandom(seed, family.length);
    const between = (least, most) => least + below(random, most - least + 1);
    const draw = (size, width) => VECTOR_FAMILIES[family](random, size, width);
    yield { seed, random, between, draw, label: `${family}, seed ${seed}` };
  }
}

export function toleranceFor(vectors) {
  return 1e-9 * largestMagnitude(vectors);
}

export function leadsOf(vector, rivals) {
  return rivals.map((rival) => difference(vector, rival));
}

export function leastAt(rows, belief) {
  return Math.min(...rows.map((row) => dot(row, belief)));
}

export function assertBelief(belief, label) {
  assert.ok(Math.min(...belief) >= 0, label);
  assert.ok(Math.abs(belief.reduce((sum, mass) => sum + mass) - 1) <= 2 * WITNESS_SLACK, label);
}

/** By default on glpk.js: no vector is anywhere more than `allowed` above the surface of those kept. */
export function assertCovered(vectors, kept, allowed, label, lp = reference) {
  for (const vector of vectors.filter((each) => !kept.includes(each))) {
    const { lower } = lp.maximizeMargin({ margins: leadsOf(vector, kept), floors: [] }, allowed);
    assert.ok(lower <= allowed, `${label}: a vector that leads by ${lower / allowed} times the tolerance was dropped`);
  }
}

/** Prunes on an engine, and checks that nothing was lost and that each vector left leads at its witness. */
export function checkedSurface(lp, vectors, label) {
  const tolerance = toleranceFor(vectors);
  const { kept, witnesses } = lp.upperSurface({ vectors: packedRows(vectors), tolerance }, NO_DEADLINE);
  const left = Array.from(kept, (index) => vectors[index]);
  assertCovered(vectors, left, 1.01 * tolerance, label);
  for (let at = 0; at < left.length && left.length > 1; at++) {
    // glpk.js cannot tell some nearly equal vectors apart. They stay, without a witness.
    if (lp === reference && !rowOf(witnesses, at).some(Boolean)) continue;
    assertBelief(rowOf(witnesses, at), label);
    assert.ok(leastAt(leadsOf(left[at], left.toSpliced(at, 1)), rowOf(witnesses, at)) > 0, label);
  }
  return [...kept];
}
