import { TooLargeError } from '../../support/errors.ts';

/** What one action contributes to a backup. */
export interface ActionTerms {
  readonly reward: Float64Array;
  /** By outcome, then by vector of the next stage; already discounted. */
  readonly projected: readonly (readonly Float64Array[])[];
}

export interface BackedUpVector {
  /** An index into the list of actions that was given. */
  readonly action: number;
  readonly values: Float64Array;
  /** By outcome, the vector of the next stage. */
  readonly choices: Int32Array;
}

export const DEFAULT_MAX_BYTES = 2 ** 30;

/** A vector under test is held with its witness, with a merged copy of both, and once more inside the LP engine. */
const COPIES_OF_A_VECTOR = 5;
const OVERHEAD_BYTES_OF_A_VECTOR = 800;

export function checkMemory(vectorCount: number, blockCount: number, outcomeCount: number, maxBytes: number): void {
  const bytesEach = COPIES_OF_A_VECTOR * 8 * blockCount + 4 * outcomeCount + OVERHEAD_BYTES_OF_A_VECTOR;
  if (vectorCount * bytesEach <= maxBytes) return;
  const most = Math.floor(maxBytes / bytesEach).toLocaleString('en');
  throw new TooLargeError(
    `pruning needs more than the ${most} vectors of ${blockCount} blocks that fit in ${Math.ceil(maxBytes / 2 ** 20)} MB`,
  );
}

export function sumOfChoices({ reward, projected }: ActionTerms, choices: Int32Array): Float64Array {
  const values = reward.slice();
  for (let outcome = 0; outcome < projected.length; outcome++) {
    const term = projected[outcome][choices[outcome]];
    for (let block = 0; block < values.length; block++) values[block] += term[block];
  }
  return values;
}
