// The greedy descent of the lattice (Poupart and Boutilier 2000, section 4.2). Its path does not depend on the number
// of constraints allowed, and the result is the best practical scheme met within them, so more never gives worse. Being
// greedy, it can miss the best scheme of a size.

import { interactionsOf } from '../../bounds/switching/interactions.ts';
import { jointValueCount } from '../../bounds/switching/reduced-set.ts';
import { isPractical } from '../../schemes/junction-tree.ts';
import { isExpired } from '../../support/deadline.ts';
import type { Child, Remainders } from './proposals.ts';
import { type Candidate, candidateOf, compareCandidates, constraintsIn, type VectorSearch } from './vector-search.ts';

/** How many children, those with the least remainder, are compared by LPs: where these are small, and elsewhere. */
const WIDE_BEAM = 12;
const NARROW_BEAM = 3;
const SMALL_LP = 256;

/** Descends once for each width of marginal, so that allowing wider ones never gives worse either. */
export function greedyDescent(vectorSearch: VectorSearch, root: Candidate, remainders: Remainders): Candidate {
  let best = root;
  const offer = (candidate: Candidate): void => {
    const order = compareCandidates(vectorSearch, candidate, best);
    if (order < 0 || (order === 0 && !vectorSearch.strict && best.rivals.length > 0)) best = candidate;
  };
  const widest = Math.min(
    vectorSearch.limits.marginal,
    interactionsOf(vectorSearch.reduced).subsets.at(-1)?.length ?? 0,
  );
  for (let width = 2; width <= widest && best.rivals.length > 0; width++) {
    // Two pairs close no cycle, so the descent would repeat the last.
    if (width > 2 && constraintsIn(vectorSearch, []) + 3 > vectorSearch.limits.constraints) break;
    descend(vectorSearch, root, remainders, width, offer);
  }
  return best;
}

function descend(
  vectorSearch: VectorSearch,
  root: Candidate,
  remainders: Remainders,
  width: number,
  offer: (found: Candidate) => void,
): void {
  const { reduced, limits, engine } = vectorSearch;
  const beam = jointValueCount(reduced, reduced.variables) <= SMALL_LP ? WIDE_BEAM : NARROW_BEAM;
  const { subsets, spannedBy } = interactionsOf(reduced);
  const isWithinReach = spannedBy(subsets.filter((subset) => subset.length <= width));
  let node = root;
  let flatSteps = 0;
  while (
    node.rivals.length > 0 &&
    constraintsIn(vectorSearch, node.marginals) < limits.constraints &&
    !isExpired(engine.deadline)
  ) {
    // A plateau is crossed to its end if keeping every small term would remove a rival, and otherwise only tried.
    if (flatSteps >= 2 ** width && !node.rivals.some((rival) => isWithinReach(vectorSearch.vector, rival))) return;
    const children = firstOf(remainders.children(node.marginals, node.rivals, width, 'sum'), beam);
    if (children.length === 0) return;
    const child = bestChild(vectorSearch, children, node.rivals);
    const next = candidateOf(vectorSearch, child.marginals, node.rivals);
    if (isPractical(next.marginals)) offer(next);
    else {
      const siblings = children.filter(({ marginals }) => isPractical(marginals));
      if (siblings.length > 0)
        offer(candidateOf(vectorSearch, bestChild(vectorSearch, siblings, node.rivals).marginals, node.rivals));
      if (constraintsIn(vectorSearch, child.cover) <= limits.constraints)
        offer(candidateOf(vectorSearch, child.cover, next.rivals));
    }
    flatSteps = next.rivals.length < node.rivals.length ? 0 : flatSteps + 1;
    node = next;
  }
}

/**
 * Tests the pairs in decreasing order of error, and keeps only the children that remove the most of each error, until
 * one is left. Among children that tie throughout, the first wins.
 */
function bestChild(vectorSearch: VectorSearch, children: readonly Child[], rivals: readonly number[]): Child {
  const { ranks, vector } = vectorSearch;
  let leaders = children.map((child) => ({ child, test: vectorSearch.under(child.marginals) }));
  for (let from = 0, to = 0; from < rivals.length && leaders.length > 1; from = to) {
    while (to < rivals.length && ranks[rivals[to]] === ranks[rivals[from]]) to++;
    const group = rivals.slice(from, to);
    const removed = leaders.map(({ test }) => group.filter((rival) => test(vector, rival) === 'stays').length);
    const most = Math.max(...removed);
    leaders = leaders.filter((_, at) => removed[at] === most);
  }
  return leaders[0].child;
}

function firstOf<Item>(items: Iterable<Item>, count: number): Item[] {
  const first: Item[] = [];
  for (const item of items) if (first.push(item) === count) break;
  return first;
}
