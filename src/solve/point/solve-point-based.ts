import type { Model } from '../../model/model.ts';
import { type Deadline, shareOf } from '../../support/deadline.ts';
import { TooLargeError } from '../../support/errors.ts';
import { countText } from '../../support/words.ts';
import { BYTES_PER_ENTRY } from '../exact/regress/sparse-matrix.ts';
import { requireFiniteValue } from '../exact/value-iteration.ts';
import { type Listing, listingOf } from './listing.ts';
import { Meter } from './meter.ts';
import { bestPolicy, type EarnedPolicy } from './rounds.ts';
import { type PointProgress, Search } from './search.ts';
import { createSpace } from './space.ts';
import { LANES } from './vector-matrix.ts';

export interface PointOptions {
  /** The gap between the bounds at which it stops. The default is 1e-5 of the largest reward. */
  readonly precision?: number;
  readonly memoryMegabytes?: number;
  /** For the search, in units of about one multiply-add. The same amount gives the same result. */
  readonly maxWork?: number;
  readonly onProgress?: (progress: PointProgress) => void;
}

export interface PointSolution extends EarnedPolicy {
  /** A bound on the optimal value at the initial belief. */
  readonly upper: number;
  /** The bounds are within the precision of each other. */
  readonly converged: boolean;
  /** The search stopped because it had filled its memory. */
  readonly outOfMemory: boolean;
}

const MEGABYTE = 2 ** 20;
const DEFAULT_MEGABYTES = 1024;
/** The rest of the memory is for garbage. */
const COUNTED_SHARE = 0.6;
/** Of the counted memory, for the listed model. */
const LISTING_SHARE = 0.5;
/** Of the time that listing leaves, for the bounds that the search starts from. */
const FIRST_BOUNDS_SHARE = 0.4;
/** The objects of one stage and visible value, and of each blind policy there. */
const CELL_BYTES = 2500;
const BLIND_BYTES = 600;

/**
 * Anytime point-based solving, with true bounds at every moment. It throws TooLargeError if the states cannot be
 * listed, and OutOfTimeError only if the deadline comes before it has a first policy.
 */
export function solvePointBased(model: Model, options: PointOptions, deadline: Deadline): PointSolution {
  requireFiniteValue(model);
  const { memoryMegabytes = DEFAULT_MEGABYTES, maxWork = Infinity } = options;
  const maxBytes = COUNTED_SHARE * memoryMegabytes * MEGABYTE;
  const listing = listingOf(model, { deadline, maxEntries: Math.floor((LISTING_SHARE * maxBytes) / BYTES_PER_ENTRY) });
  const bytes = listedBytes(listing) + stageBytes(listing);
  if (bytes > maxBytes) throw tooLarge(listing, bytes / COUNTED_SHARE / MEGABYTE, memoryMegabytes);

  const meter = new Meter(maxWork, maxBytes, shareOf(deadline, FIRST_BOUNDS_SHARE));
  meter.bytes = bytes;
  const space = createSpace(listing, options.precision, meter, deadline);
  const search = new Search(space, options.onProgress);
  const policy = bestPolicy(space, search, deadline);
  const upper = Math.max(policy.lower, search.bounds.upper);
  const converged = upper - policy.lower <= space.precision;
  return { ...policy, upper, converged, outOfMemory: !converged && meter.outOfMemory };
}

/** The matrices, and the arrays that go by arrival. */
function listedBytes({ actions, stateCount, stateOf }: Listing): number {
  const matrices = [...new Set(actions.flatMap(({ transitions, observations }) => [transitions, observations]))];
  const bytes = matrices.reduce(
    (sum, { starts, values }) => sum + starts.byteLength + BYTES_PER_ENTRY * values.length,
    0,
  );
  return bytes + 8 * actions.length * stateCount + 40 * stateOf.length;
}

/** Before any search, each action has an upper and a lower vector at each stage, and a copy in the result. */
function stageBytes({ model, actions, stateCount, visible }: Listing): number {
  const vectorBytes = 8 * stateCount * (3 * actions.length + LANES);
  return (model.horizon ?? 1) * (vectorBytes + visible.count * (CELL_BYTES + BLIND_BYTES * actions.length));
}

function tooLarge({ model: { horizon }, stateCount }: Listing, neededMegabytes: number, limit: number): TooLargeError {
  const stages = horizon === null || horizon === 1 ? '' : ` over ${countText(horizon)} stages`;
  return new TooLargeError(
    `Point-based solving of ${countText(stateCount)} states${stages} needs at least ${countText(Math.ceil(neededMegabytes))} MB; ` +
      `the limit is ${countText(limit)} MB.`,
  );
}
