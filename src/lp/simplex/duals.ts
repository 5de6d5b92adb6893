import { upperBound } from '../programs/certificate.ts';
import { kindOf, MARGIN, type Program } from '../programs/program.ts';
import { HeapArray, loops } from '../simd/loops.ts';
import { directionOf } from './pivots.ts';
import type { Tableau } from './tableau.ts';

/** The last weighted sum of rows. A column with a positive entry there is one that the weights do not account for. */
export const weightedSum = new HeapArray(Float64Array);

/**
 * The upper bound that the tight rows prove, with the weights that a line gives them. Line 0 bounds d. Any other line
 * is one that no pivot can mend, and bounds d by -Infinity if the program really has no feasible point.
 */
export function provenBound(tableau: Tableau, program: Program, line: number): number {
  const { stride, columnCount } = tableau;
  const cells = tableau.cells.view;
  const sign = directionOf(tableau, line);
  weightedSum.reserve(stride);
  const sum = weightedSum.view;
  for (let column = 0; column < stride; column++) sum[column] = 0;
  let absoluteWeight = line === tableau.height ? addRow(tableau, tableau.pending, sign) : 0;
  for (let position = 1; position < tableau.width; position++) {
    const slot = ~tableau.nonbasic.view[position];
    if (slot < 0 || (line > 0 && kindOf(tableau.rowNames.view[slot]) === MARGIN)) continue;
    const weight = -sign * cells[line * stride + position];
    if (weight > 0 || tableau.free.view[position] === 0) absoluteWeight += addRow(tableau, slot, weight);
  }
  return upperBound(program, sum, -sum[columnCount + 1], absoluteWeight);
}

/** One step of iterative refinement: line 0 takes up what its weights leave over on the program's own rows. */
export function refineCosts(tableau: Tableau, program: Program): void {
  provenBound(tableau, program, 0);
  const marginWeight = -weightedSum.view[tableau.columnCount + 1];
  if (!(marginWeight > 0)) return;
  tableau.express(weightedSum.address);
  const cells = tableau.cells.view;
  for (let position = 0; position < tableau.width; position++) {
    const isWeighed = tableau.nonbasic.view[position] < 0 && (cells[position] < 0 || tableau.free.view[position] === 0);
    const weight = isWeighed ? -cells[position] : 0;
    cells[position] += (cells[tableau.height * tableau.stride + position] - weight) / marginWeight;
  }
}

function addRow({ rows, stride, columnCount }: Tableau, slot: number, weight: number): number {
  if (weight !== 0) loops.addMultiple(weightedSum.address, weight, rows.address + 8 * slot * stride, columnCount + 2);
  return Math.abs(weight);
}

export function tightMargins({ nonbasic, rowNames, width }: Tableau): number[] {
  const rows = Array.from(nonbasic.view.subarray(0, width), (label) => (label < 0 ? rowNames.view[~label] : -1));
  return rows.filter((row) => row >= 0 && kindOf(row) === MARGIN);
}
