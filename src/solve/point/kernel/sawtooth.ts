// The upper bound at a belief. The value of taking an action is convex, so it is at most a tooth's bound for the
// multiple of the tooth that fits under the belief, plus the action's plane for the rest.

import { pairAt } from '../../../lp/kernel/loops/pairs';
import { PARTS } from '../layout';
import { clear, erase, scatter } from './arrays';
import { isWorthParts, job, Kind, partStart, runParts } from './crew';
import { Belief, Floats, Ints, Tooth, UpperBound } from './records';
import { isNull, scratch, spend } from './thread';

/** Each action's plane at the belief. */
export function planesAt(bound: UpperBound, belief: Belief, sums: Floats): void {
  const width = bound.width;
  if (!isWorthParts(belief.count, width / 2)) return sumPlanes(bound, belief, 0, belief.count, sums);
  job.owner = scratch;
  job.bound = bound;
  job.belief = belief;
  runParts(Kind.Planes, PARTS);
  for (let action = 0; action < width; action++) {
    sums[action] = 0;
    for (let part = 0; part < PARTS; part++) sums[action] += scratch.sums[(2 + part) * width + action];
  }
}

export function planesPart(part: i32): void {
  const count = job.belief.count;
  const sums = job.owner.sums.from((2 + part) * job.bound.width);
  sumPlanes(job.bound, job.belief, partStart(part, count), partStart(part + 1, count), sums);
}

/** It takes a stretch of states through all actions before the next, so that their planes are fetched only once. */
function sumPlanes(bound: UpperBound, belief: Belief, from: i32, to: i32, sums: Floats): void {
  clear(sums, bound.width);
  for (; from < to; from += STRETCH) {
    addPlanes(bound, belief.states.from(from), belief.weights.from(from), min(STRETCH, to - from), sums);
  }
}

/** The planes of so many states stay in the fastest cache. */
const STRETCH = 64;

function addPlanes(bound: UpperBound, states: Ints, weights: Floats, count: i32, sums: Floats): void {
  const width = bound.width;
  let first = 0;
  for (; first + 8 <= width; first += 8) {
    const planes = bound.planes.from(first);
    let a = pairAt(sums, first);
    let b = pairAt(sums, first + 2);
    let c = pairAt(sums, first + 4);
    let d = pairAt(sums, first + 6);
    for (let at = 0; at < count; at++) {
      const weight = v128.load64_splat(weights.from(at).address);
      const row = planes.from(states[at] * width).address;
      a = f64x2.add(a, f64x2.mul(weight, v128.load(row)));
      b = f64x2.add(b, f64x2.mul(weight, v128.load(row, 16)));
      c = f64x2.add(c, f64x2.mul(weight, v128.load(row, 32)));
      d = f64x2.add(d, f64x2.mul(weight, v128.load(row, 48)));
    }
    const target = sums.from(first).address;
    v128.store(target, a);
    v128.store(target, b, 16);
    v128.store(target, c, 32);
    v128.store(target, d, 48);
  }
  for (; first < width; first += 2) {
    let sum = pairAt(sums, first);
    for (let at = 0; at < count; at++) {
      const weight = v128.load64_splat(weights.from(at).address);
      sum = f64x2.add(sum, f64x2.mul(weight, pairAt(bound.planes, states[at] * width + first)));
    }
    v128.store(sums.from(first).address, sum);
  }
  spend((count * width) / 2 + 20);
}

export function addTooth(bound: UpperBound, tooth: Tooth): void {
  const likeliest = tooth.belief.states[0];
  tooth.mask = maskOf(tooth.belief);
  planesAt(bound, tooth.belief, tooth.planes);
  tooth.next = bound.teeth[likeliest];
  bound.teeth[likeliest] = tooth;
}

export function removeTooth(bound: UpperBound, tooth: Tooth): void {
  const likeliest = tooth.belief.states[0];
  let before = bound.teeth[likeliest];
  if (before == tooth) {
    bound.teeth[likeliest] = tooth.next;
    return;
  }
  while (before.next != tooth) before = before.next;
  before.next = tooth.next;
}

/** It leaves the bound on each action at the start of `scratch.sums`. */
export function upperAt(bound: UpperBound, belief: Belief): f64 {
  planesAt(bound, belief, scratch.sums);
  return lowered(bound, belief, changetype<Tooth>(0));
}

/** The bound that the other teeth give at a tooth's belief. */
export function upperWithout(bound: UpperBound, tooth: Tooth): f64 {
  memory.copy(scratch.sums.address, tooth.planes.address, (<usize>bound.actionCount) << 3);
  return lowered(bound, tooth.belief, tooth);
}

/** From the planes in `scratch.sums`. */
function lowered(bound: UpperBound, belief: Belief, ignored: Tooth): f64 {
  const uppers = scratch.sums;
  if (!isNull(bound.teeth)) applyTeeth(bound, belief, ignored, uppers);
  return uppers[leaderOf(uppers, bound.actionCount)];
}

/** One pass over the teeth, which takes those that lower the action that then leads. */
function applyTeeth(bound: UpperBound, belief: Belief, ignored: Tooth, uppers: Floats): void {
  const actionCount = bound.actionCount;
  const planes = uppers.from(bound.width);
  memory.copy(planes.address, uppers.address, (<usize>actionCount) << 3);
  const dense = scatter(belief);
  const mask = maskOf(belief);
  let leader = leaderOf(uppers, actionCount);
  let work = 4 * belief.count;
  for (let entry = 0, count = belief.count; entry < count; entry++) {
    for (let tooth = bound.teeth[belief.states[entry]]; !isNull(tooth); tooth = tooth.next) {
      work += 8;
      if ((tooth.mask & ~mask) != 0 || tooth == ignored) continue;
      const depth = depthOf(tooth, leader);
      if (depth <= 0) continue;
      const needed = (planes[leader] - uppers[leader]) / depth;
      const states = tooth.belief.states;
      const weights = tooth.belief.weights;
      let share = belief.mass;
      let at = 0;
      for (const end = tooth.belief.count; at < end && share > needed; at++) {
        const weight = dense[states[at]];
        if (weight < share * weights[at]) share = weight / weights[at];
      }
      work += 2 * at + 25;
      if (share <= needed) continue;
      for (let action = 0; action < actionCount; action++) {
        uppers[action] = min(uppers[action], planes[action] - share * depthOf(tooth, action));
      }
      leader = leaderOf(uppers, actionCount);
    }
  }
  erase(belief);
  spend(work);
}

/** How far the tooth lies below the action's plane. */
function depthOf(tooth: Tooth, action: i32): f64 {
  return max(0, tooth.planes[action] - tooth.uppers[action]);
}

function leaderOf(values: Floats, count: i32): i32 {
  let leader = 0;
  for (let at = 1; at < count; at++) if (values[at] > values[leader]) leader = at;
  return leader;
}

/** A bit for each class of states that the belief touches. It shows most cases of one support not within another. */
function maskOf(belief: Belief): u64 {
  const states = belief.states;
  let mask: u64 = 0;
  for (let at = 0, count = belief.count; at < count; at++) mask |= u64(1) << u64((u32(states[at]) * 0x9e3779b1) >>> 26);
  return mask;
}
