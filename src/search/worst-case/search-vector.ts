import { vectorBound } from '../../bounds/switch-set.ts';
import { pairErrors, type ReducedSet, rivalsByError } from '../../bounds/switching/reduced-set.ts';
import type { SwitchTestKind } from '../../bounds/switching/switch-oracle.ts';
import type { VectorBound } from '../../bounds/vector-bound.ts';
import type { Marginal } from '../../model/approximation.ts';
import type { SchemeLimits } from '../../schemes/lattice.ts';
import { keeps, projectionOf } from '../../schemes/marginals.ts';
import type { Task } from '../../solve/engine.ts';
import { isExpired } from '../../support/deadline.ts';
import { greedyDescent } from './greedy-descent.ts';
import { type Remainders, remaindersFor } from './proposals.ts';
import { trimmed } from './trim.ts';
import {
  type Candidate,
  candidateOf,
  compareCandidates,
  constraintsIn,
  type VectorSearch,
  vectorSearchFor,
} from './vector-search.ts';
import { vectorSpaceDescent } from './vector-space-descent.ts';

export type Guide = 'bound' | 'vs-sum' | 'vs-max';

/** Where totals are only estimates, a constraint also stays if it removes this share of the root's remainder. */
const WORTHWHILE_SHARE = 0.005;

/** One pass over the vectors of a set. */
export interface SearchRound {
  readonly reduced: ReducedSet;
  readonly limits: SchemeLimits;
  readonly base: readonly Marginal[];
  readonly strict: boolean;
  readonly guide: Guide;
  readonly switchTest: SwitchTestKind;
  /** The result stands in for one by LPs, until there is time for them. */
  readonly provisional: boolean;
}

interface VectorRequest {
  readonly vector: number;
  /** By rival, what the search takes a switch to cost. Null for the pair errors, which minimises B. */
  readonly costs: Float64Array | null;
  readonly known: VectorBound;
}

interface VectorAnswer {
  /** Null if it has nothing better than what is known. */
  readonly better: VectorBound | null;
  /** More time would not change it. */
  readonly isFinished: boolean;
}

export const searchVectorTask: Task<SearchRound, VectorRequest, VectorAnswer> = {
  name: 'search-vector',
  run(round, { vector, costs, known }, engine) {
    if (isExpired(engine.deadline)) return { better: null, isFinished: false };
    const errors = pairErrors(round.reduced, vector);
    const vectorSearch = vectorSearchFor(round, vector, costs ?? errors, round.switchTest, engine);
    const rivals = rivalsByError(round.reduced, vector, costs ?? errors);
    const found = searchVector(vectorSearch, rivals, round.guide);
    const isFinished = !isExpired(engine.deadline);
    if (!improves(vectorSearch, found, known, rivals)) return { better: null, isFinished };
    const loose = found.loose || (round.provisional && found.rivals.length > 0);
    return {
      better: vectorBound(vector, projectionOf(found.marginals), { rivals: found.rivals, loose }, errors),
      isFinished,
    };
  },
};

function improves(
  vectorSearch: VectorSearch,
  found: Candidate,
  known: VectorBound,
  rivals: readonly number[],
): boolean {
  if (known.switchSet === null || known.approximation.kind !== 'projection') return true;
  const members = new Set(known.switchSet);
  const order = compareCandidates(vectorSearch, found, {
    rivals: rivals.filter((rival) => members.has(rival)),
    loose: false,
  });
  if (order !== 0) return order < 0;
  // A search that was cut short must not replace a scheme that is as good and was chosen in full.
  if (isExpired(vectorSearch.engine.deadline)) return false;
  const isSmaller =
    constraintsIn(vectorSearch, found.marginals) < constraintsIn(vectorSearch, known.approximation.marginals);
  return known.loose || (isSmaller && (vectorSearch.strict || found.rivals.length === 0));
}

function searchVector(vectorSearch: VectorSearch, rivals: readonly number[], guide: Guide): Candidate {
  const remainders = remaindersFor(vectorSearch);
  if (guide === 'bound') {
    const root = candidateOf(vectorSearch, vectorSearch.base, rivals);
    return withoutIdleConstraints(vectorSearch, greedyDescent(vectorSearch, root, remainders), root.rivals, remainders);
  }
  const marginals = vectorSpaceDescent(vectorSearch, rivals, remainders, guide === 'vs-max' ? 'max' : 'sum');
  return withoutIdleConstraints(vectorSearch, candidateOf(vectorSearch, marginals, rivals), rivals, remainders);
}

function withoutIdleConstraints(
  vectorSearch: VectorSearch,
  found: Candidate,
  rivals: readonly number[],
  remainders: Remainders,
): Candidate {
  const left = new Set(found.rivals);
  const removed = rivals.filter((rival) => !left.has(rival));
  const remainder = (marginals: readonly Marginal[]): number => remainders.total(marginals, found.rivals);
  const allowed =
    vectorSearch.strict || found.marginals.length === 0
      ? Infinity
      : remainder(found.marginals) + WORTHWHILE_SHARE * remainder([]);
  const isEnough = (marginals: readonly Marginal[]): boolean => {
    if (!vectorSearch.base.every((marginal) => keeps(marginals, marginal))) return false;
    if (allowed < Infinity && remainder(marginals) > allowed) return false;
    const test = vectorSearch.under(marginals);
    return removed.every((rival) => test(vectorSearch.vector, rival) === 'stays');
  };
  const marginals = isEnough(vectorSearch.base)
    ? vectorSearch.base
    : trimmed(found.marginals, isEnough, vectorSearch.engine.deadline);
  // The way down may pass schemes that the first does not contain, under which more rivals can fall away.
  return marginals === found.marginals ? found : candidateOf(vectorSearch, marginals, found.rivals);
}
