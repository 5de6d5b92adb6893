import { type WeightedStates, dot } from './belief.ts';
import type { Meter } from './meter.ts';

/** Vectors are interleaved in groups of this many, so that one cache line serves as many dot products. */
export const LANES = 8;

const sums = new Float64Array(LANES);

/** Vectors over hidden states, laid out to find the best at a sparse belief. */
export class VectorMatrix {
  count = 0;
  data: Float64Array;
  /** The value of the column that `bestAt` returned last. */
  bestValue = -Infinity;
  private readonly length: number;
  private readonly meter: Meter;

  constructor(length: number, meter: Meter) {
    this.length = length;
    this.meter = meter;
    this.data = new Float64Array(LANES * length);
  }

  /** The column's value at state s is `data[offsetOf(column) + LANES * s]`. */
  offsetOf(column: number): number {
    const lane = column % LANES;
    return (column - lane) * this.length + lane;
  }

  append(values: Float64Array): number {
    if (this.count * this.length === this.data.length) {
      const grown = new Float64Array(LANES * Math.ceil((1.5 * this.count) / LANES) * this.length);
      grown.set(this.data);
      this.data = grown;
    }
    this.write(this.count, values);
    return this.count++;
  }

  /** Returns the most by which a value fell. */
  write(column: number, values: Float64Array): number {
    const { data, length } = this;
    const offset = this.offsetOf(column);
    let fall = 0;
    for (let state = 0, at = offset; state < length; state++, at += LANES) {
      if (data[at] - values[state] > fall) fall = data[at] - values[state];
      data[at] = values[state];
    }
    this.meter.work += 4 * length;
    return fall;
  }

  read(column: number): Float64Array {
    const values = new Float64Array(this.length);
    const offset = this.offsetOf(column);
    for (let state = 0; state < this.length; state++) values[state] = this.data[offset + LANES * state];
    return values;
  }

  /** The last column takes its place. */
  remove(column: number): void {
    this.write(column, this.read(--this.count));
  }

  valueAt(column: number, belief: WeightedStates): number {
    return dot(belief, this.data, this.offsetOf(column), LANES);
  }

  maximumAt(belief: WeightedStates): number {
    this.bestAt(belief);
    return this.bestValue;
  }

  /** The first of the best columns. Most of the solver's time goes here, so the sums stay in registers. */
  bestAt(belief: WeightedStates): number {
    const { states, weights, from, to } = belief;
    const { data, count, length } = this;
    let best = 0;
    let bestValue = -Infinity;
    for (let first = 0; first < count; first += LANES) {
      const group = (first * length) | 0;
      let a = 0,
        b = 0,
        c = 0,
        d = 0,
        e = 0,
        f = 0,
        g = 0,
        h = 0;
      for (let at = from; at < to; at++) {
        const weight = weights[at];
        const row = (group + (states[at] << 3)) | 0;
        a += weight * data[row];
        b += weight * data[(row + 1) | 0];
        c += weight * data[(row + 2) | 0];
        d += weight * data[(row + 3) | 0];
        e += weight * data[(row + 4) | 0];
        f += weight * data[(row + 5) | 0];
        g += weight * data[(row + 6) | 0];
        h += weight * data[(row + 7) | 0];
      }
      const v = bestValue;
      if (!(a > v || b > v || c > v || d > v || e > v || f > v || g > v || h > v)) continue;
      sums[0] = a;
      sums[1] = b;
      sums[2] = c;
      sums[3] = d;
      sums[4] = e;
      sums[5] = f;
      sums[6] = g;
      sums[7] = h;
      for (let lane = 0; lane < LANES && first + lane < count; lane++) {
        if (sums[lane] <= bestValue) continue;
        bestValue = sums[lane];
        best = first + lane;
      }
    }
    this.meter.work += (to - from + 2) * (count + LANES);
    this.bestValue = bestValue;
    return best;
  }
}
