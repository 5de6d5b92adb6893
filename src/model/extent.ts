import { oncePer } from '../support/memo.ts';
import type { VectorSet } from './value-function.ts';
import { largestExcess } from './vector-math.ts';

/** How large a set's numbers are. A vector with a penalty in some block is best only where that is all but ruled out. */
export interface Extent {
  /** The largest magnitude of all. */
  readonly largest: number;
  /** At any belief, the best vector's expected distance from the best value of each block is at most this, */
  readonly shortfall: number;
  /** and its expected magnitude at most this. */
  readonly ofBest: number;
}

export const extentOf = oncePer(({ vectors }: VectorSet): Extent => {
  const tops = vectors[0].values.slice();
  let least = Infinity;
  for (const { values } of vectors) {
    for (let block = 0; block < tops.length; block++) {
      if (values[block] > tops[block]) tops[block] = values[block];
      if (values[block] < least) least = values[block];
    }
  }
  let shortfall = Infinity;
  for (const { values } of vectors) shortfall = Math.min(shortfall, largestExcess(tops, values));
  const top = tops.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return { largest: Math.max(top, -least), shortfall, ofBest: top + shortfall };
});
