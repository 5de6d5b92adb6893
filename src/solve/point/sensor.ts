import type { SparseMatrix } from '../../model/flat-matrix.ts';
import type { FlatModel } from '../../model/flat-model.ts';
import type { Meter } from './meter.ts';

/** An observation matrix whose columns are numbered afresh within each next visible value, in order of appearance. */
export interface Sensor extends SparseMatrix {
  /** By next visible value, the number of observations. */
  readonly counts: Int32Array;
  /** It has so many observations for each state that the unlikely ones are lumped together. */
  readonly isWide: boolean;
  /** By next state, the probability of its likeliest observation. */
  readonly peaks: Float64Array;
  /** By next state, the probability that a wide sensor's row leaves out. Each bound assumes the worst of it. */
  readonly tails: Float64Array;
}

/** A sensor is wide if it has more than this many entries for each visible value, and more than a few in a row. */
const WIDE_ENTRIES = 2 ** 15;
const LONG_ROW = 8;
/** A wide row drops entries below this share of its peak, provided that they add up to little. */
const TAIL_CUTOFF = 1e-3;
const MAX_TAIL = 0.02;

export function sensorOf(flat: FlatModel, matrix: SparseMatrix, meter: Meter): Sensor {
  const { states, visible, hidden, observations } = flat;
  const isWide = matrix.values.length > Math.max(WIDE_ENTRIES * visible.count, LONG_ROW * states.count);
  const starts = new Int32Array(states.count + 1);
  const columns = new Int32Array(matrix.values.length);
  const values = new Float64Array(matrix.values.length);
  const counts = new Int32Array(visible.count);
  const peaks = new Float64Array(states.count);
  const tails = new Float64Array(states.count);
  const numberOf = new Int32Array(observations.count);
  const numberedUnder = new Int32Array(observations.count).fill(-1);
  let size = 0;
  for (let state = 0; state < states.count; state++) {
    const group = Math.floor(state / hidden.count);
    const [from, to] = [matrix.starts[state], matrix.starts[state + 1]];
    for (let at = from; at < to; at++) peaks[state] = Math.max(peaks[state], matrix.values[at]);
    let least = isWide ? TAIL_CUTOFF * peaks[state] : 0;
    while (least > 0 && (tails[state] = sumBelow(matrix.values.subarray(from, to), least)) > MAX_TAIL) least /= 4;
    for (let at = from; at < to; at++) {
      if (matrix.values[at] < least) continue;
      const observation = matrix.columns[at];
      if (numberedUnder[observation] !== group) numberOf[observation] = counts[group]++;
      numberedUnder[observation] = group;
      columns[size] = numberOf[observation];
      values[size++] = matrix.values[at];
    }
    starts[state + 1] = size;
  }
  meter.work += 10 * matrix.values.length;
  meter.bytes += 12 * size + 20 * states.count;
  return { starts, columns: columns.slice(0, size), values: values.slice(0, size), counts, isWide, peaks, tails };
}

function sumBelow(values: Float64Array, least: number): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) if (values[at] < least) sum += values[at];
  return sum;
}
