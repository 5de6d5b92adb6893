// Which of the files .alpha1, .alpha2, … belong to a run. pomdp-solve removes none, so a folder may hold those of an
// older run beside a newer .alpha; and it writes no more once the value function has stopped changing.

import type { AlphaVector } from '../../model/value-function.ts';

/** Null for a file that is there but cannot be read for this model, and undefined for one that is not there. */
export type EpochReader = (epoch: number) => readonly AlphaVector[] | null | undefined;

/** pomdp-solve stops when no value changes by more than 1e-9. Large values also carry the rounding of doubles. */
const [ABSOLUTE_TOLERANCE, RELATIVE_TOLERANCE] = [2e-9, 1e-9];

function covers(upper: readonly AlphaVector[], lower: readonly AlphaVector[]): boolean {
  return lower.every(({ values }) =>
    upper.some((other) =>
      values.every(
        (value, at) => value - other.values[at] <= ABSOLUTE_TOLERANCE + RELATIVE_TOLERANCE * Math.abs(value),
      ),
    ),
  );
}

function isSameFunction(a: ReturnType<EpochReader>, b: ReturnType<EpochReader>): boolean {
  return !!a && !!b && a[0].values.length === b[0].values.length && covers(a, b) && covers(b, a);
}

export function hasConverged(epoch: number, read: EpochReader): boolean {
  return isSameFunction(read(epoch - 1), read(epoch));
}

/** How many epochs of the horizon belong to the run whose final vectors these are. Null if they are of another run. */
export function epochsOf(final: readonly AlphaVector[], horizon: number, read: EpochReader): number | null {
  let epoch = 1;
  for (; !isSameFunction(read(epoch), final); epoch++) if (epoch >= horizon && read(epoch) === undefined) return null;
  while (epoch < horizon && isSameFunction(read(epoch + 1), final)) epoch++;
  if (epoch >= horizon) return horizon;
  // A file beyond the run's end shows that an older one went further.
  return hasConverged(epoch, read) || read(epoch + 1) === undefined ? epoch : null;
}
