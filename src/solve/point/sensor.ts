import type { SparseMatrix } from '../../model/flat-matrix.ts';
import type { Listing } from './listing.ts';
import type { Meter } from './meter.ts';

/** An observation matrix whose columns are numbered afresh within each sight, in order of appearance. */
export interface Sensor extends SparseMatrix {
  /** By sight, the number of observations. */
  readonly counts: Int32Array;
  /** It has so many observations for each arrival that the unlikely ones are lumped together. */
  readonly isWide: boolean;
  /** By arrival, the probability of its likeliest observation. */
  readonly peaks: Float64Array;
  /** By arrival, the probability that a wide sensor's row leaves out. Each bound assumes the worst of it. */
  readonly tails: Float64Array;
}

/** A sensor is wide if it has more than this many entries for each sight, and more than a few in a row. */
const WIDE_ENTRIES = 2 ** 15;
const LONG_ROW = 8;
/** A wide row drops entries below this share of its peak, provided that they add up to little. */
const TAIL_CUTOFF = 1e-3;
const MAX_TAIL = 0.02;

export function sensorOf(listing: Listing, matrix: SparseMatrix, meter: Meter): Sensor {
  const { sightCount, arrivalsPerSight, observationCount } = listing;
  const arrivalCount = sightCount * arrivalsPerSight;
  const isWide = matrix.values.length > Math.max(WIDE_ENTRIES * sightCount, LONG_ROW * arrivalCount);
  const starts = new Int32Array(arrivalCount + 1);
  const columns = new Int32Array(matrix.values.length);
  const values = new Float64Array(matrix.values.length);
  const counts = new Int32Array(sightCount);
  const peaks = new Float64Array(arrivalCount);
  const tails = new Float64Array(arrivalCount);
  const numberOf = new Int32Array(observationCount);
  const numberedUnder = new Int32Array(observationCount).fill(-1);
  let size = 0;
  for (let arrival = 0; arrival < arrivalCount; arrival++) {
    const sight = Math.floor(arrival / arrivalsPerSight);
    const [from, to] = [matrix.starts[arrival], matrix.starts[arrival + 1]];
    for (let at = from; at < to; at++) peaks[arrival] = Math.max(peaks[arrival], matrix.values[at]);
    let least = isWide ? TAIL_CUTOFF * peaks[arrival] : 0;
    while (least > 0 && (tails[arrival] = sumBelow(matrix.values.subarray(from, to), least)) > MAX_TAIL) least /= 4;
    for (let at = from; at < to; at++) {
      if (matrix.values[at] < least) continue;
      const observation = matrix.columns[at];
      if (numberedUnder[observation] !== sight) numberOf[observation] = counts[sight]++;
      numberedUnder[observation] = sight;
      columns[size] = numberOf[observation];
      values[size++] = matrix.values[at];
    }
    starts[arrival + 1] = size;
  }
  meter.work += 10 * matrix.values.length;
  meter.bytes += 12 * size + 20 * arrivalCount;
  return { starts, columns: columns.slice(0, size), values: values.slice(0, size), counts, isWide, peaks, tails };
}

function sumBelow(values: Float64Array, least: number): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) if (values[at] < least) sum += values[at];
  return sum;
}
