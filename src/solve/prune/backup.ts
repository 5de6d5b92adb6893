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

/** A vector under test is held with its witness, and once more inside the LP engine. */
const COPIES_OF_A_VECTOR = 3;
const OVERHEAD_BYTES_OF_A_VECTOR = 600;

export function checkMemory(vectorCount: number, blockCount: number, maxBytes: number): void {
  const bytes = vectorCount * (COPIES_OF_A_VECTOR * 8 * blockCount + OVERHEAD_BYTES_OF_A_VECTOR);
  if (bytes <= maxBytes) return;
  throw new TooLargeError(
    `A backup needs at least ${vectorCount.toLocaleString('en')} vectors of ${blockCount.toLocaleString('en')} ` +
      `blocks, which is more than fits in ${Math.ceil(maxBytes / 2 ** 20)} MB.`,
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
