// A practical scheme as a chordal graph, whose cliques are its marginals. Every practical scheme is reached from the
// root by joining two variables at a time (Frydenberg and Lauritzen 1989).

import type { Marginal } from '../model/approximation.ts';
import { lookUpOrMake } from '../support/memo.ts';
import { constraintCount } from './lattice.ts';
import { compareMarginals, contains, correlations } from './marginals.ts';

/** Two variables and their common neighbours, in one new marginal. */
export interface Join {
  readonly pair: Marginal;
  readonly shared: Marginal;
  readonly marginal: Marginal;
}

export function addedConstraints({ shared }: Join): number {
  return 2 ** shared.length;
}

export class SchemeGraph {
  /** In the form of `correlations`. A join replaces the list. */
  marginals: Marginal[];
  /** Counted with one for each variable. */
  constraints: number;
  private readonly neighbours = new Map<number, Set<number>>();

  constructor(marginals: readonly Marginal[], variableCount: number) {
    this.marginals = correlations(marginals);
    this.constraints = constraintCount(marginals, variableCount);
    for (const [a, b] of pairsWithin(marginals)) this.connect(a, b);
  }

  /** Null if the two are kept together already. */
  joinOf(pair: Marginal): Join | null {
    const [first, second] = pair.map((variable) => this.around(variable));
    if (first.has(pair[1])) return null;
    const shared = [...first].filter((variable) => second.has(variable)).sort((a, b) => a - b);
    return { pair, shared, marginal: [...pair, ...shared].sort((a, b) => a - b) };
  }

  /** It is not if a path between the two avoids their common neighbours, since the join would close a long cycle. */
  isPractical({ pair: [from, to], shared }: Join): boolean {
    const reached = new Set([from]);
    for (const variable of reached) {
      for (const other of this.around(variable)) if (!shared.includes(other)) reached.add(other);
      if (reached.has(to)) return false;
    }
    return true;
  }

  after({ marginal }: Join): Marginal[] {
    return [...this.marginals.filter((kept) => !contains(marginal, kept)), marginal].sort(compareMarginals);
  }

  join(join: Join): void {
    this.marginals = this.after(join);
    this.constraints += addedConstraints(join);
    this.connect(join.pair[0], join.pair[1]);
  }

  private around(variable: number): Set<number> {
    return lookUpOrMake(this.neighbours, variable, () => new Set());
  }

  private connect(a: number, b: number): void {
    this.around(a).add(b);
    this.around(b).add(a);
  }
}

/** Each pair of variables that some group holds, once, in the order met. */
export function pairsWithin(groups: readonly (readonly number[])[]): Marginal[] {
  const pairs = new Map<string, Marginal>();
  for (const group of groups) for (const a of group) for (const b of group) if (a < b) pairs.set(`${a} ${b}`, [a, b]);
  return [...pairs.values()];
}

/** The scheme that parts the pair. Null if several marginals hold it, since the result would not be practical. */
export function parted(marginals: readonly Marginal[], pair: Marginal): Marginal[] | null {
  const holders = marginals.filter((marginal) => contains(marginal, pair));
  if (holders.length !== 1) return null;
  const halves = pair.map((left) => holders[0].filter((variable) => variable !== left));
  return correlations([...marginals.filter((marginal) => marginal !== holders[0]), ...halves]);
}
