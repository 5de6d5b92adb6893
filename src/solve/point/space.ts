import { maximum } from '../../model/vector-math.ts';
import { checkDeadline, type Deadline } from '../../support/deadline.ts';
import { type Random, seededRandom } from '../../support/random.ts';
import { massOf, sparseOf } from './belief.ts';
import { Cell, type CellTools, type Point } from './cell.ts';
import { Expander } from './expander.ts';
import { finiteBounds, infiniteBounds } from './initial-bounds.ts';
import { type Listing, visibleAt } from './listing.ts';
import type { Meter } from './meter.ts';
import type { Plan } from './plan-set.ts';
import { type Step, stepCache } from './steps.ts';
import { largestMagnitude } from './vectors.ts';

/** The initial belief, once the agent has had one of the sights that it allows. */
export interface Root {
  readonly point: Point;
  readonly probability: number;
  /** Between the bounds, as last measured. */
  gap: number;
}

/** The state of a point-based search. */
export interface Space {
  readonly listing: Listing;
  readonly discount: number;
  readonly largestReward: number;
  /** The gap between the bounds that ends the search. */
  readonly precision: number;
  /** The gap at the initial belief, as last measured. */
  gap: number;
  /** While it is set, a plan gives way only to one that is at least as good in every state. */
  cautious: boolean;
  /** By stage as in a value function, and then by visible value. */
  readonly cells: readonly (readonly Cell[])[];
  readonly roots: readonly Root[];
  /** The plans that have a witness, oldest first. Retired ones stay until a sweep drops them. */
  plans: Plan[];
  /** The points that have a tooth, oldest first. */
  readonly toothed: Set<Point>;
  readonly stepOf: (visible: number, action: number) => Step;
  readonly expander: Expander;
  readonly meter: Meter;
  readonly random: Random;
  /** Scratch space by arrival, by hidden state and by observation. */
  readonly arrivalValues: Float64Array;
  readonly vector: Float64Array;
  readonly offsets: Int32Array;
}

export interface Bounds {
  readonly lower: number;
  readonly upper: number;
}

/** As shares of the largest reward. Rounding keeps the bounds from meeting any closer than the finest. */
const DEFAULT_PRECISION = 1e-5;
const FINEST_PRECISION = 1e-10;
const SEED = 1;
/** The share of the gap that may be given up, over a whole run of the agent, to make fewer plans. */
const NEGLIGIBLE_SHARE = 6e-3;

/** The first bounds get looser if the meter runs out. It throws only at the deadline. */
export function createSpace(listing: Listing, wanted: number | undefined, meter: Meter, deadline: Deadline): Space {
  const largestReward = maximum(listing.actions.map(({ rewards }) => largestMagnitude(rewards)));
  const precision = Math.max(wanted ?? DEFAULT_PRECISION * largestReward, FINEST_PRECISION * largestReward);
  const random = seededRandom(SEED);
  const dense = new Float64Array(listing.hidden.count);
  const cells = createCells(listing, precision, { meter, dense, salt: dense.map(random) }, deadline);
  return {
    listing,
    discount: listing.model.discount,
    largestReward,
    precision,
    gap: Infinity,
    cautious: false,
    cells,
    roots: rootsOf(listing, cells.at(-1)!),
    plans: [],
    toothed: new Set(),
    stepOf: stepCache(listing, meter),
    expander: new Expander(listing, meter),
    meter,
    random,
    arrivalValues: new Float64Array(listing.stateOf.length),
    vector: new Float64Array(listing.hidden.count),
    offsets: new Int32Array(listing.observationCount),
  };
}

function createCells(listing: Listing, precision: number, tools: CellTools, deadline: Deadline): Cell[][] {
  const { horizon } = listing.model;
  const { meter } = tools;
  const first = horizon === null ? [infiniteBounds(listing, precision, meter)] : finiteBounds(listing, horizon, meter);
  const stages: Cell[][] = [];
  for (const bounds of first) {
    const cells: Cell[] = [];
    const next = horizon === null ? cells : (stages.at(-1) ?? null);
    for (let visible = 0; visible < listing.visible.count; visible++) {
      checkDeadline(deadline);
      cells.push(new Cell(stages.length, visible, bounds, next, tools));
    }
    stages.push(cells);
  }
  return stages;
}

function rootsOf(listing: Listing, cells: readonly Cell[]): Root[] {
  const { sightCount, arrivalsPerSight, stateOf, initial, hidden } = listing;
  const chances = new Map<Point, number>();
  const dense = new Float64Array(hidden.count);
  for (let sight = 0; sight < sightCount; sight++) {
    dense.fill(0);
    for (let arrival = sight * arrivalsPerSight; arrival < (sight + 1) * arrivalsPerSight; arrival++) {
      dense[stateOf[arrival] % hidden.count] += initial[arrival];
    }
    if (dense.every((weight) => weight === 0)) continue;
    const weights = sparseOf(dense);
    const point = cells[visibleAt(listing, sight)].pointAt(weights);
    chances.set(point, (chances.get(point) ?? 0) + massOf(weights));
  }
  return [...chances].map(([point, probability]) => ({ point, probability, gap: Infinity }));
}

/** The bounds at the initial belief. It also brings the gaps up to date. */
export function measure(space: Space): Bounds {
  let lower = 0;
  let upper = 0;
  for (const root of space.roots) {
    const { cell, belief } = root.point;
    const [low, high] = [cell.lower.vectors.maximumAt(belief), cell.upper.valueAt(belief)];
    root.gap = high - low;
    lower += root.probability * low;
    upper += root.probability * high;
  }
  space.meter.work += 100 * space.roots.length;
  // Rounding can cross bounds that have met.
  upper = Math.max(lower, upper);
  space.gap = upper - lower;
  return { lower, upper };
}

/** At most the discounted number of steps in a run. */
export function runLength({ discount, listing }: Space): number {
  return Math.min(1 / (1 - discount), listing.model.horizon ?? Infinity);
}

/** What a vector must gain at some belief to be worth having. It falls with the gap, so the bounds still meet. */
export function leastGain(space: Space): number {
  return (NEGLIGIBLE_SHARE * Math.max(space.gap, space.precision)) / runLength(space);
}
