// The lattice of projection schemes. A scheme's constraints are the non-empty subsets of its marginals. The root
// has one for each variable, and a child adds one subset all of whose proper subsets are there.

import type { Marginal } from '../model/approximation.ts';
import { correlations } from './marginals.ts';

export interface SchemeLimits {
  /** Counted over all state variables, so the root already has one for each. */
  readonly constraints: number;
  /** Variables in one marginal. */
  readonly marginal: number;
}

/** The root is within any limits, since nothing is below it. */
export function isWithin(marginals: readonly Marginal[], variableCount: number, limits: SchemeLimits): boolean {
  return (
    marginals.every(({ length }) => length <= limits.marginal) &&
    constraintCount(marginals, variableCount) <= Math.max(variableCount, limits.constraints)
  );
}

export function constraintCount(marginals: readonly Marginal[], variableCount: number): number {
  return variableCount + jointSubsetCount(correlations(marginals));
}

/** Counts the subsets of two or more variables without listing them, since one marginal can have 2^40. */
function jointSubsetCount(marginals: readonly Marginal[]): number {
  return marginals.reduce((count, marginal, at) => {
    const overlaps = marginals.slice(0, at).map((earlier) => earlier.filter((variable) => marginal.includes(variable)));
    return count + 2 ** marginal.length - marginal.length - 1 - jointSubsetCount(correlations(overlaps));
  }, 0);
}

/** The subsets that are one variable short of the marginal. */
export function facets(marginal: Marginal): Marginal[] {
  return marginal.map((left) => marginal.filter((variable) => variable !== left));
}

export function childScheme(marginals: readonly Marginal[], constraint: Marginal): Marginal[] {
  return correlations([...marginals, constraint]);
}

/** The parent that lacks one of the scheme's maximal marginals. */
export function parentScheme(marginals: readonly Marginal[], dropped: Marginal): Marginal[] {
  return correlations([...marginals.filter((marginal) => marginal.join() !== dropped.join()), ...facets(dropped)]);
}
