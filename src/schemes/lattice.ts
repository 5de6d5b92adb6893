// The lattice of projection schemes. A scheme's constraints are the non-empty subsets of its marginals. The root
// has one for each variable, and a child adds one subset all of whose proper subsets are there.

import type { Marginal } from '../model/approximation.ts';
import { correlations, keeps } from './marginals.ts';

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

/** The constraint that each child adds, over the given variables (ascending), pairs first. */
export function childConstraints(
  marginals: readonly Marginal[],
  variables: readonly number[],
  maxMarginal: number,
): Marginal[] {
  const children: Marginal[] = [];
  let kept: Marginal[] = variables.map((variable) => [variable]);
  for (let size = 2; size <= maxMarginal && kept.length > 0; size++) {
    const larger = kept
      .flatMap((base) => variables.filter((variable) => variable > base.at(-1)!).map((last) => [...base, last]))
      .filter((subset) => facets(subset).every((facet) => keeps(marginals, facet)));
    kept = [];
    for (const subset of larger) (keeps(marginals, subset) ? kept : children).push(subset);
  }
  return children;
}

export function childScheme(marginals: readonly Marginal[], constraint: Marginal): Marginal[] {
  return correlations([...marginals, constraint]);
}

/** The parent that lacks one of the scheme's maximal marginals. */
export function parentScheme(marginals: readonly Marginal[], dropped: Marginal): Marginal[] {
  return correlations([...marginals.filter((marginal) => marginal.join() !== dropped.join()), ...facets(dropped)]);
}
