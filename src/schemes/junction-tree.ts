import type { Marginal } from '../model/approximation.ts';
import { contains, maximalMarginals } from './marginals.ts';

export interface Clique {
  readonly marginal: Marginal;
  /** What the marginal shares with all earlier cliques. One of those holds it whole. */
  readonly separator: Marginal;
}

/**
 * Orders the maximal marginals so that the projected belief is the product of each marginal given its separator, by
 * maximum cardinality search (Tarjan and Yannakakis 1984). Null if they form no junction tree.
 */
export function junctionTree(marginals: readonly Marginal[]): Clique[] | null {
  const left = maximalMarginals(marginals);
  const placed = new Set<number>();
  const cliques: Clique[] = [];
  while (left.length > 0) {
    const overlaps = left.map((marginal) => marginal.filter((variable) => placed.has(variable)));
    const next = overlaps.reduce((best, overlap, at) => (overlap.length > overlaps[best].length ? at : best), 0);
    const separator = overlaps[next];
    if (separator.length > 0 && !cliques.some(({ marginal }) => contains(marginal, separator))) return null;
    const [marginal] = left.splice(next, 1);
    for (const variable of marginal) placed.add(variable);
    cliques.push({ marginal, separator });
  }
  return cliques;
}

export function isPractical(marginals: readonly Marginal[]): boolean {
  return junctionTree(marginals) !== null;
}

/** A practical scheme that contains the given one: the cliques of a triangulation with little fill-in. */
export function practicalCover(marginals: readonly Marginal[]): Marginal[] {
  if (isPractical(marginals)) return maximalMarginals(marginals);
  const neighbours = new Map<number, Set<number>>();
  const connect = (variables: readonly number[]): void => {
    for (const variable of variables) {
      const others = variables.filter((other) => other !== variable);
      neighbours.set(variable, new Set([...(neighbours.get(variable) ?? []), ...others]));
    }
  };
  const fillIn = (variable: number): number => {
    const around = [...neighbours.get(variable)!];
    return around.reduce((sum, a) => sum + around.filter((b) => a < b && !neighbours.get(a)!.has(b)).length, 0);
  };
  marginals.forEach(connect);

  const cliques: Marginal[] = [];
  while (neighbours.size > 0) {
    const candidates = [...neighbours.keys()].map((variable) => ({ variable, fill: fillIn(variable) }));
    const { variable } = candidates.reduce((best, candidate) => (candidate.fill < best.fill ? candidate : best));
    const around = [...neighbours.get(variable)!];
    cliques.push([variable, ...around].sort((a, b) => a - b));
    connect(around);
    neighbours.delete(variable);
    for (const other of around) neighbours.get(other)!.delete(variable);
  }
  return maximalMarginals(cliques);
}
