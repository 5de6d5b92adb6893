// The columns and equations of a switch LP: listed joint values where they are few, and otherwise flows through the
// diagram. A scheme with too many equations is coarsened until it fits, which loosens the test.

import type { SparseRow } from '../../lp/lp-engine.ts';
import type { Marginal } from '../../model/approximation.ts';
import { correlations } from '../../schemes/marginals.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { flowGeometry } from './flow-geometry.ts';
import { gridOf, hasGrid } from './grid.ts';
import { type Atom, constraintRows, constraintsOf, type SchemeGeometry } from './marginal-rows.ts';
import { jointValueCount, type ReducedSet } from './reduced-set.ts';

/** Up to here a grid always beats flows, whose many equations make each pivot dear. */
const SMALL_GRID = 4096;
export const MAX_EQUATIONS = 1000;

export interface FittedGeometry {
  /** Null if no LP fits at all. */
  readonly geometry: SchemeGeometry | null;
  /** Some of the scheme's equations were left out, which can only enlarge switch sets. */
  readonly loosened: boolean;
}

/** Takes schemes that are already restricted to the reduced set's variables. */
export function geometryFitter(reduced: ReducedSet): (marginals: readonly Marginal[]) => FittedGeometry {
  const onGrid = hasGrid(reduced) ? gridGeometries(reduced) : null;
  const isSmall = jointValueCount(reduced, reduced.variables) <= SMALL_GRID;
  const build = (marginals: readonly Marginal[]): SchemeGeometry | null => {
    if (marginals.reduce((sum, marginal) => sum + jointValueCount(reduced, marginal), 0) > MAX_EQUATIONS) return null;
    return (isSmall ? null : flowGeometry(reduced, marginals)) ?? onGrid?.(marginals) ?? null;
  };
  return (scheme) => {
    for (let marginals = scheme; ; marginals = coarser(marginals)) {
      const geometry = build(marginals);
      if (geometry !== null || marginals.length === 0) return { geometry, loosened: marginals !== scheme };
    }
  };
}

/** Halves the largest marginals, or drops half of the marginals once all are pairs. */
function coarser(marginals: readonly Marginal[]): Marginal[] {
  const largest = Math.max(...marginals.map((marginal) => marginal.length));
  if (largest === 2) return marginals.slice(0, Math.floor(marginals.length / 2));
  const half = Math.ceil(largest / 2);
  return correlations(
    marginals.flatMap((marginal) =>
      marginal.length < largest ? [marginal] : [marginal.slice(0, half), marginal.slice(half)],
    ),
  );
}

function gridGeometries(reduced: ReducedSet): (marginals: readonly Marginal[]) => SchemeGeometry {
  const { blocks, valueAt } = gridOf(reduced);
  const known = new Map<string, SparseRow[]>();
  const equationsOf = (constraint: Marginal): SparseRow[] =>
    lookUpOrMake(known, constraint.join(), () => constraintRows(constraint, reduced.sizes, blocks.keys(), valueAt));
  const cells: Atom['valueOf'][] = [];
  const readerOf =
    (cell: number): Atom['valueOf'] =>
    (variable) =>
      valueAt(cell, variable);
  const atomsOf = (solution: Float64Array): Atom[] => {
    const atoms: Atom[] = [];
    for (let cell = 0; cell < solution.length; cell++)
      if (solution[cell] > 0) atoms.push({ mass: solution[cell], valueOf: (cells[cell] ??= readerOf(cell)) });
    return atoms;
  };
  return (marginals) => ({
    blocks,
    balance: null,
    shared: constraintsOf(marginals, reduced.variables).flatMap(equationsOf),
    atomsOf,
  });
}
