// Loops over dense arrays and beliefs.

import { pairAt } from '../../../lp/kernel/loops/pairs';
import { Belief, Floats, Singles } from './records';
import { scratch, spend } from './thread';

export function clear(values: Floats, count: i32): void {
  memory.fill(values.address, 0, (<usize>count) << 3);
}

/** target = base + factor × values. */
export function addScaled(target: Floats, base: Floats, factor: f64, values: Floats, count: i32): void {
  const factors = f64x2.splat(factor);
  let at = 0;
  for (; at + 1 < count; at += 2) {
    v128.store(target.from(at).address, f64x2.add(pairAt(base, at), f64x2.mul(factors, pairAt(values, at))));
  }
  if (at < count) target[at] = base[at] + factor * values[at];
  spend(count + 20);
}

/** target += one × other. */
export function addProduct(target: Floats, one: Floats, other: Floats, count: i32): void {
  let at = 0;
  for (; at + 1 < count; at += 2) {
    v128.store(target.from(at).address, f64x2.add(pairAt(target, at), f64x2.mul(pairAt(one, at), pairAt(other, at))));
  }
  if (at < count) target[at] += one[at] * other[at];
  spend(count + 5);
}

/** target = max(target, values). */
export function raise(target: Floats, values: Floats, count: i32): void {
  let at = 0;
  for (; at + 1 < count; at += 2) {
    v128.store(target.from(at).address, f64x2.pmax(pairAt(target, at), pairAt(values, at)));
  }
  if (at < count && values[at] > target[at]) target[at] = values[at];
  spend(count + 20);
}

/** Whether one vector is at least the other in every state. */
export function covers(one: Floats, other: Floats, count: i32): bool {
  let at = 0;
  while (at < count && one[at] >= other[at]) at++;
  spend(at + 20);
  return at == count;
}

/** A change below this share of a value is its own rounding. Beside a large penalty it would swamp all others. */
const ROUNDING: f64 = 4e-15;

/** The most by which an entry of `after` exceeds that of `before`. It is negative if all have fallen. */
export function largestRise(before: Floats, after: Floats, count: i32): f64 {
  let largest = -Infinity;
  for (let at = 0; at < count; at++) {
    const rise = after[at] - before[at];
    if (rise <= largest) continue;
    if (abs(rise) > ROUNDING * abs(after[at])) largest = rise;
    else if (largest < 0) largest = 0;
  }
  spend(count + 20);
  return largest;
}

export function dot(belief: Belief, values: Floats): f64 {
  const states = belief.states;
  const weights = belief.weights;
  const count = belief.count;
  let even: f64 = 0;
  let odd: f64 = 0;
  let at = 0;
  for (; at + 1 < count; at += 2) {
    even += weights[at] * values[states[at]];
    odd += weights[at + 1] * values[states[at + 1]];
  }
  if (at < count) even += weights[at] * values[states[at]];
  spend(count + 10);
  return even + odd;
}

/** Writes the weights into the scratch array of zeros, until `erase` takes them out again. */
export function scatter(belief: Belief): Floats {
  const dense = scratch.dense;
  const states = belief.states;
  const weights = belief.weights;
  for (let at = 0, count = belief.count; at < count; at++) dense[states[at]] = weights[at];
  spend(2 * belief.count);
  return dense;
}

export function erase(belief: Belief): void {
  const dense = scratch.dense;
  const states = belief.states;
  for (let at = 0, count = belief.count; at < count; at++) dense[states[at]] = 0;
}

/** Beliefs whose probabilities all agree to this share are one, reached by paths that rounded differently. */
const SAME_BELIEF: f64 = 1e-11;

export function isSameBelief(stored: Belief, other: Belief): bool {
  if (stored.count != other.count) return false;
  const dense = scatter(other);
  let same = true;
  for (let at = 0; same && at < stored.count; at++) {
    const weight = stored.weights[at];
    same = abs(dense[stored.states[at]] / other.mass - weight) <= SAME_BELIEF * weight;
  }
  erase(other);
  return same;
}

/** So many of a stored belief's likeliest states come first, since they rule a tooth out soonest. */
const LEADING_STATES = 8;

/** Copies the belief, so that it sums to 1. */
export function normalize(target: Belief, source: Belief): void {
  const states = target.states;
  const weights = target.weights;
  const count = source.count;
  const mass = source.mass;
  for (let at = 0; at < count; at++) {
    const weight = source.weights[at] / mass;
    let place = min(at, LEADING_STATES - 1);
    if (at > place && weight <= weights[place]) place = at;
    else {
      states[at] = states[place];
      weights[at] = weights[place];
      for (; place > 0 && weights[place - 1] < weight; place--) {
        states[place] = states[place - 1];
        weights[place] = weights[place - 1];
      }
    }
    states[place] = source.states[at];
    weights[place] = weight;
  }
  target.mass = 1;
  spend(5 * count + 100);
}

/** Tallies are sums of beliefs, by hidden state. They only steer the search, so single precision is enough. */
export function addToTally(tally: Singles, belief: Belief, scale: f64): void {
  const states = belief.states;
  const weights = belief.weights;
  for (let at = 0, count = belief.count; at < count; at++) {
    const added = scale * weights[at];
    if (added > 1e-30) tally[states[at]] += <f32>added;
  }
  spend(2 * belief.count + 20);
}

export function beliefOfTally(target: Belief, tally: Singles, size: i32): void {
  const states = target.states;
  const weights = target.weights;
  let count = 0;
  let mass: f64 = 0;
  for (let state = 0; state < size; state++) {
    const weight = <f64>tally[state];
    states[count] = state;
    weights[count] = weight;
    count += <i32>(weight != 0);
    mass += weight;
  }
  target.count = count;
  target.mass = mass;
  spend(2 * size + 20);
}

/** Scales the tally, and forgets the entries below `least`. */
export function fadeTally(tally: Singles, size: i32, factor: f32, least: f32): void {
  for (let state = 0; state < size; state++) tally[state] = select<f32>(0, tally[state] * factor, tally[state] < least);
  spend(size + 20);
}

export function gainAtTally(tally: Singles, before: Floats, after: Floats, size: i32): f64 {
  let gain: f64 = 0;
  for (let state = 0; state < size; state++) gain += <f64>tally[state] * (after[state] - before[state]);
  spend(2 * size + 20);
  return gain;
}
