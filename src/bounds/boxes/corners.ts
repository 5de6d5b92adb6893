// The projected beliefs of a box. They are multilinear in the parameters, so each is a mixture of those at the corners,
// and a linear function of the belief, or a ratio of two, is largest and least at a corner. There are 2^p corners for
// p parameters, which is what limits the method.

import { ROUNDING_SHARE } from '../../lp/tolerances.ts';
import { maximum } from '../../model/vector-math.ts';
import type { Box, Parameter } from './parameters.ts';
import type { Move } from './situations.ts';
import { OVERHEAD, type Spend } from './work.ts';

/** An updated box is widened by this share, so that it also holds the agent's own rounded belief. */
const OUTWARD_SHARE = 1e-12;

/** A row whose product with a belief must be at least 0, unless that is settled for the whole box. */
export type Condition = Float64Array | 'always' | 'never';

export class Corners {
  readonly count: number;
  /** The belief in the middle of the box. */
  readonly centre: Float64Array;
  /** By state, and then by corner. */
  private readonly beliefs: Float64Array;
  private readonly parameters: readonly Parameter[];
  private readonly middles: readonly number[];
  private readonly spend: Spend;

  constructor(parameters: readonly Parameter[], { lows, highs }: Box, stateCount: number, spend: Spend) {
    const count = 2 ** lows.filter((low, side) => low < highs[side]).length;
    spend((4 * count + 4 * parameters.length) * stateCount + 4 * OVERHEAD);
    const beliefs = new Float64Array(stateCount * count);
    const centre = new Float64Array(stateCount).fill(1);
    const middles = lows.map((low, side) => (low + highs[side]) / 2);
    for (let state = 0; state < stateCount; state++) beliefs[state * count] = 1;
    let filled = 1;
    const scale = (states: readonly number[], first: number, factor: number): void => {
      for (const state of states) {
        for (let at = state * count + first, end = at + filled; at < end; at++) beliefs[at] *= factor;
      }
    };
    parameters.forEach(({ yes, no }, side) => {
      const isWide = lows[side] < highs[side];
      if (isWide) {
        for (let row = 0; row < beliefs.length; row += count) {
          for (let at = row; at < row + filled; at++) beliefs[at + filled] = beliefs[at];
        }
        scale(yes, filled, highs[side]);
        scale(no, filled, 1 - highs[side]);
      }
      scale(yes, 0, lows[side]);
      scale(no, 0, 1 - lows[side]);
      if (isWide) filled *= 2;
      for (const state of yes) centre[state] *= middles[side];
      for (const state of no) centre[state] *= 1 - middles[side];
    });
    this.count = count;
    this.centre = centre;
    this.beliefs = beliefs;
    this.parameters = parameters;
    this.middles = middles;
    this.spend = spend;
  }

  /** By corner. */
  expectations(values: Float64Array): Float64Array {
    const { count, beliefs } = this;
    this.spend(beliefs.length + OVERHEAD);
    const sums = new Float64Array(count);
    for (let state = 0; state < values.length; state++) addRow(sums, 0, beliefs, state * count, count, values[state]);
    return sums;
  }

  /**
   * The parameters of all beliefs that follow the move. Null if the agent holds its percept impossible, and then it is:
   * projection never rules out a state that is possible.
   */
  boxAfter({ entries, next }: Move, parameters: readonly Parameter[]): Box | null {
    const { count, beliefs } = this;
    this.spend((entries.length + (parameters.length + 1) * next.states.count) * count + 4 * OVERHEAD);
    const arrived = new Float64Array(next.states.count * count);
    for (const { from, to, probability } of entries)
      addRow(arrived, to * count, beliefs, from * count, count, probability);
    if (!arrived.some((mass) => mass > 0)) return null;

    const [lows, highs]: number[][] = [[], []];
    const masses = new Float64Array(2 * count);
    for (const { yes, no } of parameters) {
      masses.fill(0);
      for (const state of yes) addRow(masses, 0, arrived, state * count, count, 1);
      for (const state of no) addRow(masses, count, arrived, state * count, count, 1);
      let [low, high, canBeNo] = [1, 0, false];
      for (let corner = 0; corner < count; corner++) {
        // A corner that gives these states no mass adds nothing to the ratio of any mixture.
        const total = masses[corner] + masses[count + corner];
        if (total === 0) continue;
        low = Math.min(low, masses[corner] / total);
        high = Math.max(high, masses[corner] / total);
        canBeNo ||= masses[count + corner] > 0;
      }
      lows.push(canBeNo ? low * (1 - OUTWARD_SHARE) : 1);
      highs.push(canBeNo ? Math.min(1, high * (1 + OUTWARD_SHARE)) : 1);
    }
    return { lows, highs };
  }

  /**
   * From a condition `row · belief ≥ 0` on the projected belief, to one that the belief before projection then meets.
   * The row's tangent at the centre is a sum of functions of the marginals, so both beliefs agree on it. The rest is
   * bounded at the corners, and shrinks with the square of the box's width.
   */
  beforeProjection(row: Float64Array): Condition {
    const magnitude = row.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const atCorners = this.expectations(row);
    if (maximum(atCorners) < -ROUNDING_SHARE * magnitude) return 'never';
    if (atCorners.every((value) => value >= 0)) return 'always';

    this.spend(4 * this.parameters.length * row.length + 4 * OVERHEAD);
    const tangent = new Float64Array(row.length);
    this.parameters.forEach(({ yes, no }, side) => {
      const slope = this.meanOver(yes, row) - this.meanOver(no, row);
      if (Number.isNaN(slope)) return;
      for (const state of yes) tangent[state] += slope * (1 - this.middles[side]);
      for (const state of no) tangent[state] -= slope * this.middles[side];
    });
    const rest = maximum(this.expectations(row.map((value, state) => value - tangent[state])));
    return tangent.map((value) => value + rest + OUTWARD_SHARE * magnitude);
  }

  /** NaN where the centre rules the states out. */
  private meanOver(states: readonly number[], row: Float64Array): number {
    let [sum, mass] = [0, 0];
    for (const state of states) {
      sum += this.centre[state] * row[state];
      mass += this.centre[state];
    }
    return sum / mass;
  }
}

function addRow(
  sums: Float64Array,
  to: number,
  rows: Float64Array,
  from: number,
  length: number,
  factor: number,
): void {
  for (let at = 0; at < length; at++) sums[to + at] += factor * rows[from + at];
}
