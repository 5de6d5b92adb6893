import type { Rows } from '../../../model/rows.ts';
import { TooLargeError } from '../../../support/errors.ts';
import { DEFAULT_MEMORY_MEGABYTES } from '../../../support/limits.ts';
import { grouped } from '../../../support/words.ts';

/** What one action contributes to a backup. */
export interface ActionTerms {
  readonly reward: Float64Array;
  /** By outcome, then by vector of the next stage; already discounted. */
  readonly projected: readonly Rows[];
}

export interface BackedUpVector {
  /** An index into the list of actions that was given. */
  readonly action: number;
  readonly values: Float64Array;
  /** By outcome, the vector of the next stage. */
  readonly choices: Int32Array;
}

export interface Backup {
  readonly vectors: BackedUpVector[];
  /** What pruning gave up at any belief, at most. See `Surface.error`. */
  readonly error: number;
}

export const DEFAULT_MAX_BYTES = DEFAULT_MEMORY_MEGABYTES * 2 ** 20;

/** A vector under test and its witness are each held whole, merged and shared, and the LP kernel of a thread has two more. */
const COPIES_OF_A_VECTOR = 10;
const OVERHEAD_BYTES_OF_A_VECTOR = 500;

export function checkMemory(vectorCount: number, blockCount: number, outcomeCount: number, maxBytes: number): void {
  const bytesEach = COPIES_OF_A_VECTOR * 8 * blockCount + 4 * outcomeCount + OVERHEAD_BYTES_OF_A_VECTOR;
  if (vectorCount * bytesEach <= maxBytes) return;
  const most = grouped(Math.floor(maxBytes / bytesEach));
  throw new TooLargeError(
    `pruning needs more than the ${most} vectors of ${blockCount} blocks that fit in ${Math.ceil(maxBytes / 2 ** 20)} MB`,
  );
}
