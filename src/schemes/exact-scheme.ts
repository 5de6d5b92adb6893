// The scheme under which monitoring is exact, by symbolic variable elimination. Every belief that can follow from the
// model's start is Markov to one graph, which grows until no update adds an edge; the cliques of its triangulation
// then lose nothing. It knows conditional independence, but not independence that rests on the tables' numbers.

import type { Marginal } from '../model/approximation.ts';
import type { Model } from '../model/model.ts';
import { lookUpOrMake } from '../support/memo.ts';
import { practicalCover } from './junction-tree.ts';
import { knownVariables } from './known-variables.ts';
import { isWithin, type SchemeLimits } from './lattice.ts';
import { correlations } from './marginals.ts';
import { relevanceOf } from './relevance.ts';
import { storedNumbers } from './stored-numbers.ts';
import { initialTies, stepTies, type Ties } from './ties.ts';

/** Neighbours, by variable. */
type Graph = Set<number>[];

/**
 * The cheapest practical scheme within the limits under which, from the model's own start, the belief about all that
 * bears on a decision stays exact. Null if the network shows none.
 */
export function exactScheme(model: Model, limits: SchemeLimits): Marginal[] | null {
  const { needed, withCauses } = relevanceOf(model);
  // A common cause in the initial belief can be kept, or summed out at the price of tying its effects together.
  const choices = needed.length < withCauses.length ? [needed, withCauses] : [needed];
  const schemes = choices.map((tracked) => schemeOver(model, tracked, limits)).filter((scheme) => scheme !== null);
  return schemes.sort((a, b) => storedNumbers(model, a) - storedNumbers(model, b))[0] ?? null;
}

/** The same for the belief about every variable, whether it bears on a decision or not. */
export function exactSchemeForAll(model: Model, limits: SchemeLimits): Marginal[] | null {
  const inDoubt = knownVariables(model).flatMap((isKnown, variable) => (isKnown ? [] : variable));
  return schemeOver(model, inDoubt, limits);
}

function schemeOver(model: Model, tracked: readonly number[], limits: SchemeLimits): Marginal[] | null {
  const edges = lastingEdges(model, new Set(tracked), limits);
  const scheme = edges && correlations(practicalCover(edges));
  return scheme && isWithin(scheme, model.states.length, limits) ? scheme : null;
}

/** The edges of a graph to which every belief before a decision is Markov. Null once they outgrow the limits. */
function lastingEdges(model: Model, tracked: ReadonlySet<number>, limits: SchemeLimits): Marginal[] | null {
  const graph: Graph = model.states.map(() => new Set());
  const edges: Marginal[] = [];
  // A triangulated graph with cliques of w variables has fewer than w − 1 edges for each.
  const mostEdges = Math.min(Math.max(0, limits.constraints - graph.length), (limits.marginal - 1) * tracked.size);
  const add = (cliques: readonly (readonly number[])[]): boolean =>
    cliques.every((clique) => {
      if (clique.length > limits.marginal) return false;
      for (const a of clique) {
        for (const b of clique) {
          if (a >= b || graph[a].has(b)) continue;
          graph[a].add(b);
          graph[b].add(a);
          edges.push([a, b]);
        }
      }
      return edges.length <= mostEdges;
    });

  if (!add(cliquesAfter(initialTies(model, tracked), graph))) return null;
  const steps = model.actions
    .filter(({ stages }) => stages === null || stages.some(({ to }) => to > 1))
    .map((action) => stepTies(model, action, tracked));
  const distinct = [...new Map(steps.map((ties) => [[...ties.factors, [...ties.replaced]].join(';'), ties])).values()];
  for (let step = 1, before = -1; step < (model.horizon ?? Infinity) && before < edges.length; step++) {
    before = edges.length;
    const earlier = graph.map((neighbours) => new Set(neighbours));
    if (!distinct.every((ties) => add(cliquesAfter(ties, earlier)))) return null;
  }
  return edges;
}

/** Summing out a connected group of nodes ties together all that it touches. */
function cliquesAfter({ replaced, factors }: Ties, graph: Graph): (readonly number[])[] {
  const cliques: (readonly number[])[] = [];
  const touched = new Map<number, number[]>();
  for (const factor of factors) {
    if (factor.every((node) => node >= 0)) cliques.push(factor);
    else for (const node of factor) if (node < 0) lookUpOrMake(touched, node, () => []).push(...factor);
  }
  for (const variable of replaced) {
    const nodes = lookUpOrMake(touched, ~variable, () => []);
    for (const neighbour of graph[variable]) nodes.push(replaced.has(neighbour) ? ~neighbour : neighbour);
  }
  for (const first of touched.keys()) {
    const group = new Set([first]);
    for (const node of group) {
      touched.get(node)?.forEach((other) => group.add(other));
      touched.delete(node);
    }
    cliques.push([...group].filter((node) => node >= 0));
  }
  return cliques;
}
