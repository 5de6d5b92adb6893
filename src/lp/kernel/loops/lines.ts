// Loops along one line of numbers. With SIMD they take two cells at a time, so they may touch one past an odd length.
// Without it they do the same arithmetic in the same order, which tests and the benchmark use for comparison.

import { Floats } from '../memory';
import { largerInBoth, pairAt, plusScaled, setPair } from './pairs';

export function clearLine(target: Floats, length: i32): void {
  if (ASC_FEATURE_SIMD) for (let at = 0; at < length; at += 2) setPair(target, at, f64x2.splat(0));
  else for (let at = 0; at < length; at++) target[at] = 0;
}

/** target = factor × source */
export function copyScaled(target: Floats, factor: f64, source: Floats, length: i32): void {
  if (ASC_FEATURE_SIMD) {
    const factors = f64x2.splat(factor);
    for (let at = 0; at < length; at += 2) setPair(target, at, f64x2.mul(factors, pairAt(source, at)));
  } else for (let at = 0; at < length; at++) target[at] = factor * source[at];
}

/** target += factor × source */
export function addScaled(target: Floats, factor: f64, source: Floats, length: i32): void {
  if (ASC_FEATURE_SIMD) {
    const factors = f64x2.splat(factor);
    for (let at = 0; at < length; at += 2) {
      setPair(target, at, plusScaled(pairAt(target, at), factors, pairAt(source, at)));
    }
  } else for (let at = 0; at < length; at++) target[at] += factor * source[at];
}

/** target = factor × (a − b) */
export function scaledDifference(target: Floats, factor: f64, a: Floats, b: Floats, length: i32): void {
  if (ASC_FEATURE_SIMD) {
    const factors = f64x2.splat(factor);
    for (let at = 0; at < length; at += 2) {
      setPair(target, at, f64x2.mul(factors, f64x2.sub(pairAt(a, at), pairAt(b, at))));
    }
  } else for (let at = 0; at < length; at++) target[at] = factor * (a[at] - b[at]);
}

/** target += source², cell by cell */
export function addSquares(target: Floats, source: Floats, length: i32): void {
  if (ASC_FEATURE_SIMD) {
    for (let at = 0; at < length; at += 2) {
      setPair(target, at, plusScaled(pairAt(target, at), pairAt(source, at), pairAt(source, at)));
    }
  } else for (let at = 0; at < length; at++) target[at] += source[at] * source[at];
}

/** The sum of (weights × line)². Past an odd length there must be a weight of 0. */
export function weightedSquares(weights: Floats, line: Floats, length: i32): f64 {
  if (ASC_FEATURE_SIMD) {
    let sums = f64x2.splat(0);
    for (let at = 0; at < length; at += 2) {
      const entries = f64x2.mul(pairAt(weights, at), pairAt(line, at));
      sums = plusScaled(sums, entries, entries);
    }
    return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
  } else {
    let even: f64 = 0;
    let odd: f64 = 0;
    for (let at = 0; at < length; at += 2) {
      even += weights[at] * line[at] * (weights[at] * line[at]);
      odd += weights[at + 1] * line[at + 1] * (weights[at + 1] * line[at + 1]);
    }
    return even + odd;
  }
}

/** target = max(a, b) */
export function largerOf(target: Floats, a: Floats, b: Floats, length: i32): void {
  if (ASC_FEATURE_SIMD) {
    for (let at = 0; at < length; at += 2) setPair(target, at, f64x2.pmax(pairAt(a, at), pairAt(b, at)));
  } else for (let at = 0; at < length; at++) target[at] = a[at] < b[at] ? b[at] : a[at];
}

/** The largest of sign × line. It reads nothing past the length. */
export function largestOf(sign: f64, line: Floats, length: i32): f64 {
  let largest = sign * line[length - 1];
  if (ASC_FEATURE_SIMD) {
    const signs = f64x2.splat(sign);
    let pair = f64x2.splat(largest);
    for (let at = 0; at + 1 < length; at += 2) pair = f64x2.pmax(pair, f64x2.mul(signs, pairAt(line, at)));
    largest = f64x2.extract_lane(largerInBoth(pair), 0);
  } else for (let at = 0; at < length; at++) largest = max(largest, sign * line[at]);
  return largest;
}

export function magnitudeOf(line: Floats, length: i32): f64 {
  return max(largestOf(1, line, length), largestOf(-1, line, length));
}

/**
 * The dual simplex method's ratio test, in Harris's two passes: the longest step that the slack allows, then the largest
 * pivot within it. Only positions with a 1 in `free` count. It gives -1 if none fits.
 */
export function enteringPosition(
  costs: Floats,
  line: Floats,
  free: Floats,
  length: i32,
  sign: f64,
  slack: f64,
  leastPivot: f64,
): i32 {
  let step = Infinity;
  if (ASC_FEATURE_SIMD) {
    let steps = f64x2.splat(Infinity);
    for (let at = 0; at < length; at += 2) {
      const entries = f64x2.mul(f64x2.mul(f64x2.splat(sign), pairAt(free, at)), pairAt(line, at));
      const room = f64x2.pmax(f64x2.sub(f64x2.splat(slack), pairAt(costs, at)), f64x2.splat(0));
      const usable = f64x2.gt(entries, f64x2.splat(leastPivot));
      steps = f64x2.pmin(steps, v128.bitselect(f64x2.div(room, entries), f64x2.splat(Infinity), usable));
    }
    step = f64x2.extract_lane(f64x2.pmin(steps, v128.shuffle<f64>(steps, steps, 1, 0)), 0);
  } else {
    for (let at = 0; at < length; at++) {
      const entry = sign * free[at] * line[at];
      if (entry > leastPivot) step = min(step, max(slack - costs[at], 0) / entry);
    }
  }
  let best = -1;
  let largest = leastPivot;
  for (let at = 1; at < length; at++) {
    const entry = sign * free[at] * line[at];
    if (i32(entry > largest) & i32(-costs[at] <= step * entry)) {
      best = at;
      largest = entry;
    }
  }
  return best;
}
