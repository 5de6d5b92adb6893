import { discountedCount, rewardRange } from '../../../model/reward-range.ts';
import { type Random, seededRandom } from '../../../support/random.ts';
import type { Listing } from '../listing/listing.ts';
import type { Steps } from '../listing/steps.ts';
import type { Address } from '../memory/heap.ts';
import type { Machine } from '../memory/machine.ts';
import { REAL } from '../memory/workspace.ts';
import { TUNING } from '../tuning.ts';
import type { Point, Row } from './cell.ts';
import { firstRows } from './first-bounds.ts';
import type { Meter } from './meter.ts';
import type { Plan } from './plan-set.ts';

/** The initial belief, once the agent has had one of the sights that it allows. */
export interface Root {
  readonly point: Point;
  readonly probability: number;
  /** Between the bounds, as last measured. */
  gap: number;
}

/** What is searched for. On a long finite horizon it need not be the model's own. */
export interface Criterion {
  readonly horizon: number | null;
  readonly discount: number;
}

interface SpaceOptions extends Criterion {
  /** The gap between the bounds that ends the search. Left out, it follows the size of the value. */
  readonly precision?: number;
  readonly seed?: number;
}

/** The state of a point-based search. */
export interface Space extends Criterion {
  readonly listing: Listing;
  readonly steps: Steps;
  readonly machine: Machine;
  readonly meter: Meter;
  readonly random: Random;
  readonly precisionFor: (bounds: Bounds) => number;
  /** These three are as last measured. */
  precision: number;
  gap: number;
  isGapNarrow: boolean;
  /** While it is set, a plan gives way only to one that is at least as good in every state. */
  cautious: boolean;
  /** From 0, while the policy still gains, to 1, once only the upper bound does. */
  upperFocus: number;
  /** Of the lower bound, so far. */
  backups: number;
  /** By stage, as in a value function. */
  readonly rows: readonly Row[];
  readonly roots: readonly Root[];
  /** The plans that have a witness, oldest first. Retired ones stay until a sweep drops them. */
  plans: Plan[];
  /** Scratch space, by hidden state: two vectors, one after the other, and a belief. */
  readonly vector: Address;
  readonly belief: Address;
}

export interface Bounds {
  readonly lower: number;
  readonly upper: number;
}

/** The first bounds are looser if time is short. It throws only at the deadline, or if they do not fit. */
export function createSpace(steps: Steps, meter: Meter, options: SpaceOptions): Space {
  const { listing } = steps;
  const { machine, groups, model } = listing;
  const { horizon, discount, precision, seed = 0 } = options;
  const random = seededRandom(seed, 1);
  const size = groups.reduce((most, group) => Math.max(most, group.size), 0);
  const salt = machine.heap.constant(new Float64Array(size).map(seededRandom(0)));
  const rows = firstRows(steps, options, salt);
  const { ordinary } = rewardRange(model);
  const precisionFor = ({ lower, upper }: Bounds): number => {
    // A large penalty must not make it coarse, so it goes by the smaller end.
    const scale = Math.max(ordinary, Math.min(Math.abs(lower), Math.abs(upper)));
    return Math.max(precision ?? TUNING.precision.ofValue * scale, TUNING.precision.finest * scale);
  };
  return {
    listing,
    steps,
    machine,
    meter,
    random,
    horizon,
    discount,
    precisionFor,
    precision: 0,
    gap: Infinity,
    isGapNarrow: false,
    cautious: false,
    upperFocus: 0,
    backups: 0,
    rows,
    roots: rootsOf(listing, rows.at(-1)!),
    plans: [],
    vector: machine.heap.allocate(16 * size),
    belief: machine.newBelief(size, false),
  };
}

function rootsOf({ starts, machine }: Listing, { cells }: Row): Root[] {
  const chances = new Map<Point, number>();
  for (const start of starts) {
    const weights = machine.beliefOf(start);
    const point = cells[start.visible].hold(weights);
    chances.set(point, (chances.get(point) ?? 0) + machine.real(weights, REAL.mass));
    machine.freeBelief(weights);
  }
  return [...chances].map(([point, probability]) => ({ point, probability, gap: Infinity }));
}

/** The bounds at the initial belief. It also brings the gaps up to date. */
export function measure(space: Space): Bounds {
  let lower = 0;
  let upper = 0;
  for (const root of space.roots) {
    const { cell, belief } = root.point;
    const [low, high] = [cell.lower.valueAt(belief), cell.upper.valueAt(belief)];
    root.gap = high - low;
    lower += root.probability * low;
    upper += root.probability * high;
  }
  space.machine.spend(100 * space.roots.length);
  space.gap = Math.max(0, upper - lower);
  space.precision = space.precisionFor({ lower, upper });
  space.isGapNarrow = space.gap < TUNING.search.narrowGap * Math.abs(upper);
  return { lower, upper };
}

export function isOpening({ backups }: Space): boolean {
  return backups < TUNING.search.openingBackups;
}

/** Of a whole run. */
export function discountedSteps({ discount, horizon }: Criterion): number {
  return discountedCount(discount, horizon ?? Infinity);
}

/** What a vector must gain at some belief to be worth having. It falls with the gap, so the bounds still meet. */
export function leastGain(space: Space): number {
  return (TUNING.search.negligibleShare * Math.max(space.gap, space.precision)) / discountedSteps(space);
}
