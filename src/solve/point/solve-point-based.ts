import { type FlatModel, flatten } from '../../model/flat-model.ts';
import { jointSize, type Model } from '../../model/model.ts';
import type { ValueFunction } from '../../model/value-function.ts';
import { type Deadline, shareOf } from '../../support/deadline.ts';
import { TooLargeError } from '../../support/errors.ts';
import { changeRange } from './initial-bounds.ts';
import { Meter } from './meter.ts';
import { valueFunctionOf } from './result.ts';
import { type PointProgress, search } from './search.ts';
import { boundsOf, createSpace } from './space.ts';
import { LANES } from './vector-matrix.ts';

export interface PointOptions {
  /** The gap between the bounds at which it stops. The default is 1e-5 of the largest reward. */
  readonly precision?: number;
  /** For the listed model, the vectors and the beliefs. */
  readonly memoryMegabytes?: number;
  /** In units of about one multiply-add. The same amount gives the same result. */
  readonly maxWork?: number;
  readonly onProgress?: (progress: PointProgress) => void;
}

export interface PointSolution {
  readonly valueFunction: ValueFunction;
  /** Bounds on the optimal value at the initial belief. The lower one is the value function's own value there. */
  readonly lower: number;
  readonly upper: number;
  /** The bounds are within the precision of each other. */
  readonly converged: boolean;
  /** The search stopped because it had filled its memory. */
  readonly outOfMemory: boolean;
}

const MEGABYTE = 2 ** 20;
const DEFAULT_MEGABYTES = 512;
/** As shares of the largest reward. Rounding keeps the bounds from meeting any closer than the finest. */
const DEFAULT_PRECISION = 1e-5;
const FINEST_PRECISION = 1e-10;
/** The rest of the time goes to pruning and copying the vectors. */
const SEARCH_SHARE = 0.97;
const PRUNING_SHARE = 0.7;
const ENTRY_BYTES = 12;
/** The objects of one stage and visible value, and of each blind policy there. */
const CELL_BYTES = 2000;
const BLIND_BYTES = 300;

/**
 * Anytime point-based solving, with true bounds at every moment. It throws TooLargeError if the states cannot be
 * listed, and OutOfTimeError only if the deadline comes while they are. After that it always returns a result.
 */
export function solvePointBased(model: Model, options: PointOptions, deadline: Deadline): PointSolution {
  const maxBytes = (options.memoryMegabytes ?? DEFAULT_MEGABYTES) * MEGABYTE;
  const meter = new Meter(options.maxWork ?? Infinity, maxBytes, shareOf(deadline, SEARCH_SHARE));
  const flat = flatten(model, { deadline, maxEntries: Math.floor(maxBytes / ENTRY_BYTES / 2) });
  meter.bytes += bytesOf(flat);
  checkRoomForStages(model, meter.bytes, maxBytes);
  const scale = largestReward(flat);
  const precision = Math.max(options.precision ?? DEFAULT_PRECISION * scale, FINEST_PRECISION * scale);
  const space = createSpace(flat, precision, meter);
  search(space, options.onProgress);
  const converged = space.gap <= precision;
  const outOfMemory = !converged && meter.outOfMemory;
  const valueFunction = valueFunctionOf(space, shareOf(deadline, PRUNING_SHARE));
  return { valueFunction, ...boundsOf(space), converged, outOfMemory };
}

function bytesOf({ actions, states }: FlatModel): number {
  const matrices = new Set(actions.flatMap(({ transitions, observations }) => [transitions, observations]));
  const entries = [...matrices].reduce((count, { values }) => count + values.length, actions.length * states.count);
  return ENTRY_BYTES * entries;
}

/** Before any search, each stage holds an upper and a lower vector for each action. */
function checkRoomForStages({ horizon, states, actions }: Model, takenBytes: number, maxBytes: number): void {
  const vectorBytes = 8 * jointSize(states) * (2 * actions.length + LANES);
  const objectBytes = jointSize(states.filter(({ visible }) => visible)) * (CELL_BYTES + BLIND_BYTES * actions.length);
  const bytes = takenBytes + (horizon ?? 1) * (vectorBytes + objectBytes);
  if (bytes <= maxBytes) return;
  const [needed, limit] = [bytes, maxBytes].map((count) => Math.ceil(count / MEGABYTE).toLocaleString('en-US'));
  const stages = horizon === null || horizon === 1 ? '' : ` over ${horizon.toLocaleString('en-US')} stages`;
  throw new TooLargeError(
    `Point-based solving of ${jointSize(states).toLocaleString('en-US')} states${stages} needs at least ${needed} MB; ` +
      `the limit is ${limit} MB.`,
  );
}

function largestReward({ actions }: FlatModel): number {
  return actions.reduce((largest, { rewards }) => {
    const { least, most } = changeRange(rewards, null);
    return Math.max(largest, most, -least);
  }, 0);
}
