import type { SolvedModel } from '../../agent/epoch.ts';
import { DroppedTerms } from '../../bounds/terms/dropped-terms.ts';
import { hasTerms } from '../../model/value-function.ts';
import type { SchemeLimits } from '../../schemes/lattice.ts';
import { addedConstraints, pairsWithin, SchemeGraph } from '../../schemes/scheme-graph.ts';
import type { Scheme } from './ledger.ts';

/** One scheme with the pairs in the vectors' terms as far as they fit, the weightiest first. None without terms. */
export function termSchemes({ model, valueFunction }: SolvedModel, limits: SchemeLimits): Scheme[] {
  const [set] = valueFunction.stages.at(-1)!.sets;
  if (!hasTerms(set)) return [];
  const graph = new SchemeGraph([], model.states.length);
  for (const pair of pairsWithin(new DroppedTerms(model, set, []).weightiest())) {
    const join = graph.joinOf(pair);
    // Triples take far longer to compile, and are left to the search.
    if (join === null || join.shared.length > 0 || !graph.isPractical(join)) continue;
    if (limits.marginal > 1 && graph.constraints + addedConstraints(join) <= limits.constraints) graph.join(join);
  }
  return [graph.marginals];
}
