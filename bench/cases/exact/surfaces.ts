import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { dot, maximum } from '../../../src/model/vector-math.ts';
import { seededRandom } from '../../../src/support/random.ts';

const BELIEFS = 1000;

/** An .alpha file has an action, a line of values and an empty line for each vector. */
function vectorsIn(path: string): number[][] {
  const entries = readFileSync(path, 'utf8')
    .trim()
    .split(/\n\s*\n/);
  return entries.map((entry) => entry.trim().split(/\s+/).slice(1).map(Number));
}

/** The most by which our value is below theirs at random beliefs, as a share of max(1, |value|). */
export function largestShortfall(ourFile: string, theirFile: string): number {
  const [ours, theirs] = [ourFile, theirFile].map(vectorsIn);
  assert.equal(ours[0].length, theirs[0].length);
  const random = seededRandom(1);
  const shortfalls = Array.from({ length: BELIEFS }, (_, trial) => {
    // Half are uniform over all beliefs. The others lie near faces and corners, where most vectors are best.
    const weights = ours[0].map(() => (-Math.log(1 - random())) ** (trial % 2 === 0 ? 1 : 4));
    const total = weights.reduce((sum, weight) => sum + weight);
    const [our, their] = [ours, theirs].map((vectors) => maximum(vectors.map((each) => dot(each, weights) / total)));
    return (their - our) / Math.max(1, Math.abs(their));
  });
  return Math.max(0, ...shortfalls);
}
