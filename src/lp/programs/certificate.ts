// Both checks read the program's own rows, and nothing of the solver's working. A wrong point or a wrong weight can
// therefore make a bound weak, but not false.

import { WITNESS_SLACK } from '../tolerances.ts';
import type { Point } from './point.ts';
import type { Program } from './program.ts';

/** Whether each belief of the point sums to 1. With `Program.violatedRow`, this checks a witness. */
export function sumsToOne({ beliefCount, width, blocks }: Program, point: Point): boolean {
  const totals = [0, 0];
  for (let entry = 0; entry < point.size; entry++) {
    const column = point.columns.view[entry];
    if (blocks === null || blocks[column % width] >= 0) totals[column < width ? 0 : 1] += point.masses.view[entry];
  }
  return Math.abs(totals[0] - 1) <= WITNESS_SLACK && Math.abs(totals[1] - (beliefCount - 1)) <= WITNESS_SLACK;
}

/**
 * The upper bound on d that follows from a weighted sum of rows, in which no margin or floor has a negative weight.
 * The margins weigh `marginWeight` together, and all rows `absoluteWeight`. With no margin in the sum, it can only
 * show that the program has no feasible point.
 */
export function upperBound(program: Program, sum: Float64Array, marginWeight: number, absoluteWeight: number): number {
  const { beliefCount, width, blocks } = program;
  let highest = sum[beliefCount * width] + (Number.EPSILON / 2) * absoluteWeight;
  for (let first = 0; first < beliefCount * width; first += width) {
    let largest = -Infinity;
    for (let column = 0; column < width; column++) {
      if (blocks !== null && blocks[column] < 0) highest += Math.max(0, sum[first + column]);
      else largest = Math.max(largest, sum[first + column]);
    }
    highest += largest;
  }
  if (marginWeight > 0 && Number.isFinite(highest)) return (highest / marginWeight) * program.scale;
  return highest < 0 ? -Infinity : Infinity;
}
