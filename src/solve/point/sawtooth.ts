import { type WeightedStates, dot, erase, scatter, sizeOf } from './belief.ts';
import type { Meter } from './meter.ts';

/** A belief with a bound of its own. Its likeliest states come first, since they rule it out soonest. */
export interface Tooth {
  readonly belief: WeightedStates;
  readonly mask: number;
  upper: number;
  /** How far `upper` lies below the plane through the corners. */
  depth: number;
}

const TOOTH_BYTES = 500;
const MASK_BITS = 30;

/**
 * An upper bound on the optimal value over hidden states: the lesser of the best action's plane (as in the fast
 * informed bound) and the sawtooth interpolation between the corners and one tooth.
 */
export class Sawtooth {
  /** For each allowed action in turn, by state: a bound on the value of taking it there. */
  readonly planes: Float64Array;
  readonly corners: Float64Array;
  /** By likeliest state, since a tooth says nothing about a belief that rules that state out. */
  private readonly teeth = new Map<number, Tooth[]>();
  private readonly dense: Float64Array;
  private readonly meter: Meter;

  /** `dense` is shared scratch space, by hidden state, which holds zeros between calls. */
  constructor(planes: Float64Array, dense: Float64Array, meter: Meter) {
    this.planes = planes;
    this.corners = new Float64Array(dense.length);
    this.dense = dense;
    this.meter = meter;
    this.refreshCorners();
  }

  /** Takes up what was lowered in `planes`. */
  refreshCorners(): void {
    const { planes, corners } = this;
    corners.fill(-Infinity);
    for (let offset = 0; offset < planes.length; offset += corners.length) {
      for (let state = 0; state < corners.length; state++) {
        corners[state] = Math.max(corners[state], planes[offset + state]);
      }
    }
    this.meter.work += 2 * planes.length;
    for (const teeth of this.teeth.values()) {
      for (const tooth of teeth) this.lower(tooth, tooth.upper);
    }
  }

  add(belief: WeightedStates, upper: number): Tooth {
    const tooth = { belief: likeliestFirst(belief), mask: maskOf(belief), upper, depth: NaN };
    this.lower(tooth, upper);
    this.meter.work += 200 * sizeOf(belief);
    this.meter.bytes += bytesOf(tooth);
    const likeliest = tooth.belief.states[0];
    if (!this.teeth.has(likeliest)) this.teeth.set(likeliest, []);
    this.teeth.get(likeliest)!.push(tooth);
    return tooth;
  }

  /** Removes the tooth if the others give as low a bound at its belief. */
  removeIfNeedless(tooth: Tooth): boolean {
    const { depth } = tooth;
    tooth.depth = 0;
    const isNeedless = this.valueAt(tooth.belief) <= tooth.upper;
    tooth.depth = depth;
    if (!isNeedless) return false;
    const teeth = this.teeth.get(tooth.belief.states[0])!;
    teeth.splice(teeth.indexOf(tooth), 1);
    this.meter.bytes -= bytesOf(tooth);
    return true;
  }

  lower(tooth: Tooth, upper: number): void {
    tooth.upper = upper;
    tooth.depth = dot(tooth.belief, this.corners) - upper;
    this.meter.work += 3 * sizeOf(tooth.belief);
  }

  /** `choice` counts among the allowed actions. */
  planeAt(choice: number, belief: WeightedStates): number {
    this.meter.work += 2 * sizeOf(belief);
    return dot(belief, this.planes, choice * this.corners.length);
  }

  bestPlaneAt(belief: WeightedStates): number {
    let best = -Infinity;
    for (let choice = 0; choice * this.corners.length < this.planes.length; choice++) {
      best = Math.max(best, this.planeAt(choice, belief));
    }
    return best;
  }

  valueAt(belief: WeightedStates): number {
    const ceiling = dot(belief, this.corners);
    let depth = ceiling - this.bestPlaneAt(belief);
    if (this.teeth.size === 0) return ceiling - depth;
    const ruledOut = ~maskOf(belief);
    scatter(belief, this.dense);
    for (let at = belief.from; at < belief.to; at++) {
      const teeth = this.teeth.get(belief.states[at]);
      if (teeth !== undefined) depth = this.deepest(teeth, ruledOut, depth);
    }
    erase(belief, this.dense);
    this.meter.work += 25 * sizeOf(belief);
    return ceiling - depth;
  }

  /** A tooth counts with the largest multiple of it that fits under the scattered belief. */
  private deepest(teeth: readonly Tooth[], ruledOut: number, depth: number): number {
    const { dense } = this;
    let work = 0;
    for (const tooth of teeth) {
      if ((tooth.mask & ruledOut) !== 0 || tooth.depth <= 0) continue;
      const { states, weights, from, to } = tooth.belief;
      const needed = depth / tooth.depth;
      let share = Infinity;
      let at = from;
      for (; at < to && share > needed; at++) {
        const weight = dense[states[at]];
        if (weight < share * weights[at]) share = weight / weights[at];
      }
      if (share > needed) depth = share * tooth.depth;
      work += at - from + 10;
    }
    this.meter.work += 5 * work + 10 * teeth.length;
    return depth;
  }
}

function bytesOf({ belief }: Tooth): number {
  return TOOTH_BYTES + 12 * sizeOf(belief);
}

/** A bit for each class of states that the belief touches. It shows most cases of one support not within another. */
function maskOf({ states, from, to }: WeightedStates): number {
  let mask = 0;
  for (let at = from; at < to; at++) mask |= 1 << (states[at] % MASK_BITS);
  return mask;
}

function likeliestFirst({ states, weights, from, to }: WeightedStates): WeightedStates {
  const order: number[] = [];
  for (let at = from; at < to; at++) order.push(at);
  order.sort((a, b) => weights[b] - weights[a]);
  return {
    states: new Int32Array(order.map((at) => states[at])),
    weights: new Float64Array(order.map((at) => weights[at])),
    from: 0,
    to: order.length,
  };
}
