import type { SparseRow, SwitchGeometry } from '../../lp/lp-engine.ts';
import type { Marginal } from '../../model/approximation.ts';
import { lookUpOrMake } from '../../support/memo.ts';

/** Some probability on one joint value. */
export interface Atom {
  readonly mass: number;
  valueOf(variable: number): number;
}

/** The columns and equations of a scheme's switch LPs, and the way back from a solution to states. */
export interface SchemeGeometry extends SwitchGeometry {
  atomsOf(solution: Float64Array): Atom[];
}

/** The scheme's constraints over some variables: each of those alone, and every larger subset of a marginal. */
export function constraintsOf(marginals: readonly Marginal[], variables: readonly number[]): Marginal[] {
  const subsets = marginals.flatMap((marginal) =>
    marginal.reduce<Marginal[]>((found, variable) => [...found, ...found.map((subset) => [...subset, variable])], [[]]),
  );
  const joint = new Map(subsets.filter((subset) => subset.length > 1).map((subset) => [subset.join(), subset]));
  return [...variables.map((variable) => [variable]), ...joint.values()];
}

/**
 * One row for each joint value of the constraint, with a 1 in the columns that have it. Joint values that hold some
 * variable's first value are left out, since they follow from the constraint's subsets.
 */
export function constraintRows(
  constraint: Marginal,
  sizes: readonly number[],
  columns: Iterable<number>,
  valueAt: (column: number, variable: number) => number,
): SparseRow[] {
  const rows = new Map<number, number[]>();
  for (const column of columns) {
    if (constraint.some((variable) => valueAt(column, variable) === 0)) continue;
    const code = constraint.reduce((sum, variable) => sum * sizes[variable] + valueAt(column, variable), 0);
    lookUpOrMake(rows, code, () => []).push(column);
  }
  return [...rows.values()].map((row) => ({
    columns: Int32Array.from(row),
    coefficients: new Float64Array(row.length).fill(1),
  }));
}
