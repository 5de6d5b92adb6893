import { oncePer } from '../support/memo.ts';
import type { VectorSet } from './value-function.ts';
import { componentwiseMaximum, largestExcess } from './vector-math.ts';

/** How large a set's numbers are. A vector with a penalty in some block is best only where that is all but ruled out. */
interface Extent {
  /** The largest magnitude of all. */
  readonly largest: number;
  /** At any belief, the best vector's expected distance from the best value of each block is at most this, */
  readonly shortfall: number;
  /** and its expected magnitude at most this. */
  readonly ofBest: number;
}

/** The least and the largest of a set's numbers. */
export const valueRange = oncePer(({ vectors }: VectorSet) => {
  let [least, most] = [Infinity, -Infinity];
  for (const { values } of vectors) {
    for (let block = 0; block < values.length; block++) {
      if (values[block] < least) least = values[block];
      if (values[block] > most) most = values[block];
    }
  }
  return { least, most };
});

export const extentOf = oncePer((set: VectorSet): Extent => {
  const { vectors } = set;
  const tops = componentwiseMaximum(vectors.map(({ values }) => values));
  let shortfall = Infinity;
  for (const { values } of vectors) shortfall = Math.min(shortfall, largestExcess(tops, values));
  const top = tops.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return { largest: Math.max(top, -valueRange(set).least), shortfall, ofBest: top + shortfall };
});
