import type { Marginal } from '../../src/model/approximation.ts';
import { facets } from '../../src/schemes/lattice.ts';
import { keeps } from '../../src/schemes/marginals.ts';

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
