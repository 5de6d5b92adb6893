// A descent led by the vector-space remainder alone, so it needs no LP. Each scheme on its path is practical and
// contains the one before, so more constraints never give worse.

import { interactionsOf } from '../../bounds/switching/interactions.ts';
import type { Marginal } from '../../model/approximation.ts';
import { isExpired } from '../../support/deadline.ts';
import type { Aggregate, Remainders } from './proposals.ts';
import { constraintsIn, type VectorSearch } from './vector-search.ts';

export function vectorSpaceDescent(
  vectorSearch: VectorSearch,
  rivalsAtRoot: readonly number[],
  remainders: Remainders,
  by: Aggregate,
): readonly Marginal[] {
  const { reduced, vector, limits, engine } = vectorSearch;
  let marginals = vectorSearch.base;
  let rivals = rivalsAtRoot;
  while (rivals.length > 0 && !isExpired(engine.deadline)) {
    const [child] = remainders.children(marginals, rivals, limits.marginal, by);
    if (child === undefined || constraintsIn(vectorSearch, child.cover) > limits.constraints) break;
    marginals = child.cover;
    const isSpanned = interactionsOf(reduced).spannedBy(marginals);
    const left = rivals.filter((rival) => !isSpanned(vector, rival));
    if (left.length < rivals.length) rivals = left;
  }
  return marginals;
}
