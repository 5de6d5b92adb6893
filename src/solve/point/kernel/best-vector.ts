// The best of a set of vectors at a belief. Most of the solver's time goes here. Single precision finds the leaders,
// four products to an instruction, and double precision says what they are worth, so no bound rests on it.

import { LANES, PARTS } from '../layout';
import { dot } from './arrays';
import { isWorthParts, job, Kind, partStart, runParts } from './crew';
import { Belief, Singles, VectorMatrix } from './records';
import { scratch, spend, unit } from './thread';

/** Products of what lies between these neither overflow nor become denormal, which is slow. */
const LEAST_WEIGHT: f64 = 1e-20;
const LEAST_VALUE: f64 = 1e-15;
const MOST_VALUE: f64 = 1e30;
/** Scores within this share of the best may be in the wrong order. */
const DOUBT: f32 = 2e-6;

/** The value of the column that `bestColumn` returned last. */
export let bestValue: f64 = 0;

export function valueOfBest(): f64 {
  return bestValue;
}

/** Brings a column's copy up to date with its vector. */
export function copyColumn(matrix: VectorMatrix, column: i32): void {
  if (!isWorthParts(matrix.size, COPY_WORK)) return copyStates(matrix, column, 0, matrix.size);
  job.matrix = matrix;
  job.column = column;
  runParts(Kind.Copy, PARTS);
}

export function copyPart(part: i32): void {
  copyStates(job.matrix, job.column, partStart(part, job.matrix.size), partStart(part + 1, job.matrix.size));
}

/** Each state has a cache line of its own. */
const COPY_WORK = 6;

function copyStates(matrix: VectorMatrix, column: i32, from: i32, to: i32): void {
  const lane = matrix.groups[column / LANES].from(column % LANES);
  const values = matrix.vectors[column];
  const scale = 1 / unit;
  for (let state = from; state < to; state++) {
    const value = values[state] * scale;
    const size = abs(value);
    lane[state * LANES] = size < LEAST_VALUE ? 0 : <f32>(size > MOST_VALUE ? copysign(MOST_VALUE, value) : value);
  }
  spend(COPY_WORK * (to - from) + 20);
}

/** Unless it `isExact`, it only estimates the value, to about six digits, and finds no column. */
export function bestColumn(matrix: VectorMatrix, belief: Belief, isExact: bool): i32 {
  const count = matrix.count;
  if (count == 1) {
    bestValue = dot(belief, matrix.vectors[0]);
    return 0;
  }
  const scores = scoreAll(matrix, belief);
  const bestScore = largestOf(scores, count);
  bestValue = <f64>bestScore * unit * belief.mass;
  if (!isExact) return -1;
  const least = bestScore - DOUBT * (abs(bestScore) + 1);
  let best = 0;
  bestValue = -Infinity;
  for (let first = 0; first < count; first += 4) {
    if (!v128.any_true(f32x4.ge(v128.load(scores.from(first).address), f32x4.splat(least)))) continue;
    for (let column = first; column < first + 4; column++) {
      if (scores[column] < least) continue;
      const value = dot(belief, matrix.vectors[column]);
      if (value <= bestValue) continue;
      bestValue = value;
      best = column;
    }
  }
  return best;
}

/** It overwrites the scores of a few columns that are not in use. */
function largestOf(scores: Singles, count: i32): f32 {
  let one = f32x4.splat(-Infinity);
  let other = one;
  v128.store(scores.from(count).address, one);
  v128.store(scores.from(count).address, one, 16);
  for (let first = 0; first < count; first += 8) {
    one = f32x4.pmax(one, v128.load(scores.from(first).address));
    other = f32x4.pmax(other, v128.load(scores.from(first).address, 16));
  }
  one = f32x4.pmax(one, other);
  return max(
    max(f32x4.extract_lane(one, 0), f32x4.extract_lane(one, 1)),
    max(f32x4.extract_lane(one, 2), f32x4.extract_lane(one, 3)),
  );
}

function scoreAll(matrix: VectorMatrix, belief: Belief): Singles {
  const scores = scratch.scores;
  const columns = columnsOf(matrix);
  if (!isWorthParts(belief.count, 2 + columns / 8)) {
    scoreEntries(matrix, belief, 0, belief.count, scores);
    return scores;
  }
  job.owner = scratch;
  job.matrix = matrix;
  job.belief = belief;
  runParts(Kind.Score, PARTS);
  for (let at = columns; at < PARTS * columns; at += 4) {
    const sum = scores.from(at % columns).address;
    v128.store(sum, f32x4.add(v128.load(sum), v128.load(scores.from(at).address)));
  }
  return scores;
}

export function scorePart(part: i32): void {
  const count = job.belief.count;
  const scores = job.owner.scores.from(part * columnsOf(job.matrix));
  scoreEntries(job.matrix, job.belief, partStart(part, count), partStart(part + 1, count), scores);
}

/** With those of the last group that are not in use. */
function columnsOf(matrix: VectorMatrix): i32 {
  return (matrix.count + LANES - 1) & -LANES;
}

function scoreEntries(matrix: VectorMatrix, belief: Belief, from: i32, to: i32, scores: Singles): void {
  const offsets = scratch.scanOffsets;
  const weights = scratch.scanWeights;
  const scale = 1 / belief.mass;
  let entries = 0;
  for (let at = from; at < to; at++) {
    const weight = belief.weights[at] * scale;
    offsets[entries] = belief.states[at] * LANES * 4;
    weights[entries] = <f32>weight;
    entries += <i32>(weight >= LEAST_WEIGHT);
  }
  const groupCount = columnsOf(matrix) / LANES;
  let group = 0;
  for (; group + 1 < groupCount; group += 2) {
    scoreTwoGroups(matrix.groups[group].address, matrix.groups[group + 1].address, entries, scores.from(group * LANES));
  }
  if (group < groupCount) scoreGroup(matrix.groups[group].address, entries, scores.from(group * LANES));
  spend(2 * groupCount * (entries + LANES) + 2 * (to - from) + 30);
}

function added(sum: v128, weight: v128, values: v128): v128 {
  return f32x4.add(sum, f32x4.mul(weight, values));
}

function scoreGroup(group: usize, entries: i32, scores: Singles): void {
  const offsets = scratch.scanOffsets;
  const weights = scratch.scanWeights;
  let a = f32x4.splat(0),
    b = a,
    c = a,
    d = a;
  for (let at = 0; at < entries; at++) {
    const weight = v128.load32_splat(weights.from(at).address);
    const row = group + offsets[at];
    a = added(a, weight, v128.load(row));
    b = added(b, weight, v128.load(row, 16));
    c = added(c, weight, v128.load(row, 32));
    d = added(d, weight, v128.load(row, 48));
  }
  storeScores(scores, a, b, c, d);
}

/** Eight sums keep the processor busy, where four wait for each other. */
function scoreTwoGroups(group: usize, other: usize, entries: i32, scores: Singles): void {
  const offsets = scratch.scanOffsets;
  const weights = scratch.scanWeights;
  let a = f32x4.splat(0),
    b = a,
    c = a,
    d = a,
    e = a,
    f = a,
    g = a,
    h = a;
  for (let at = 0; at < entries; at++) {
    const weight = v128.load32_splat(weights.from(at).address);
    const row = group + offsets[at];
    const otherRow = other + offsets[at];
    a = added(a, weight, v128.load(row));
    b = added(b, weight, v128.load(row, 16));
    c = added(c, weight, v128.load(row, 32));
    d = added(d, weight, v128.load(row, 48));
    e = added(e, weight, v128.load(otherRow));
    f = added(f, weight, v128.load(otherRow, 16));
    g = added(g, weight, v128.load(otherRow, 32));
    h = added(h, weight, v128.load(otherRow, 48));
  }
  storeScores(scores, a, b, c, d);
  storeScores(scores.from(LANES), e, f, g, h);
}

function storeScores(scores: Singles, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(scores.address, a);
  v128.store(scores.address, b, 16);
  v128.store(scores.address, c, 32);
  v128.store(scores.address, d, 48);
}
