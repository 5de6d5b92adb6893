import { type Survivors, survivors } from '../../bounds/switch-set.ts';
import { errorRanks, type ReducedSet } from '../../bounds/switching/reduced-set.ts';
import { oracleFor, type PairTest, type SwitchTestKind } from '../../bounds/switching/switch-oracle.ts';
import type { Marginal } from '../../model/approximation.ts';
import { constraintCount, type SchemeLimits } from '../../schemes/lattice.ts';
import type { Engine } from '../../solve/engine.ts';

/** The search for one vector's scheme. */
export interface VectorSearch {
  readonly reduced: ReducedSet;
  readonly vector: number;
  /** By rival, what a switch to it costs, as whole numbers in the order of the costs. */
  readonly ranks: Float64Array;
  readonly limits: SchemeLimits;
  /** Where the descent starts. The result contains it. */
  readonly base: readonly Marginal[];
  /** Whether a constraint must shrink the switch set to be kept. If not, shrinking the remainder is enough. */
  readonly strict: boolean;
  readonly engine: Engine;
  under(marginals: readonly Marginal[]): PairTest;
}

/** A scheme, and the rivals that remain under it, the costliest first. */
export interface Candidate extends Survivors {
  readonly marginals: readonly Marginal[];
}

export function vectorSearchFor(
  { reduced, limits, base, strict }: Pick<VectorSearch, 'reduced' | 'limits' | 'base' | 'strict'>,
  vector: number,
  errors: Float64Array,
  switchTest: SwitchTestKind,
  engine: Engine,
): VectorSearch {
  const oracle = oracleFor(reduced, engine);
  const ranks = errorRanks(reduced, errors);
  return {
    reduced,
    vector,
    ranks,
    limits,
    base,
    strict,
    engine,
    under: (marginals) => oracle.under(marginals, switchTest, engine),
  };
}

/** Only the given rivals are tested, so pass those that remain under some scheme that this one contains. */
export function candidateOf(
  vectorSearch: VectorSearch,
  marginals: readonly Marginal[],
  rivals: readonly number[],
): Candidate {
  return { marginals, ...survivors(vectorSearch.vector, rivals, vectorSearch.under(marginals)) };
}

/** Negative if `a` is better: by the bound, then by the remaining pair errors in decreasing order. */
export function compareCandidates({ ranks }: VectorSearch, a: Survivors, b: Survivors): number {
  for (let at = 0; at < Math.min(a.rivals.length, b.rivals.length); at++) {
    const gap = ranks[a.rivals[at]] - ranks[b.rivals[at]];
    if (gap !== 0) return gap;
  }
  return a.rivals.length - b.rivals.length;
}

export function constraintsIn({ reduced }: VectorSearch, marginals: readonly Marginal[]): number {
  return constraintCount(marginals, reduced.sizes.length);
}
