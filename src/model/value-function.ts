import { TooLargeError } from '../support/errors.ts';
import type { Approximation, Marginal } from './approximation.ts';
import type { Model } from './model.ts';
import { type Assignment, lookUp, type Table } from './table.ts';
import { sumAt } from './vector-math.ts';

export interface AlphaVector {
  readonly action: number;
  /** By column of its set: a block of the partition, or a case of one term. */
  readonly values: Float64Array;
  /**
   * σ: for each outcome of the action, a vector of the set that the next visible values select in the next stage.
   * Null at the last stage and for point-based or imported vectors: an agent then takes the best at its new belief.
   */
  readonly successors: Int32Array | null;
}

/** The vectors that compete while the visible variables have certain values. */
export type VectorSet = DenseSet | TermSet;

/** α(s) = values[partition(s)]. */
export interface DenseSet extends Vectors {
  /** From the current slots of hidden variables to a block. Every block holds a state. */
  readonly partition: Table<number>;
}

/** α(s) = Σ over the terms of values[term(s)]. Its vectors have no successors, so `outcomes` may be empty. */
export interface TermSet extends Vectors {
  /**
   * Each from the current slots of a few state variables, hidden or visible, to a column or to NO_COLUMN. No two
   * share a column. A constant table is the constant term.
   */
  readonly terms: readonly Table<number>[];
}

/** Where a term adds nothing. */
export const NO_COLUMN = -1;

interface Vectors {
  /** The columns. With a belief as the probability of each, α · b is a dot product for both kinds of set. */
  readonly blockCount: number;
  readonly vectors: readonly AlphaVector[];
  /**
   * By action: from observation slots and the next slots of visible variables to an outcome. Observations that say
   * the same share one, and one that cannot happen may give -1. Null where no vector has successors.
   */
  readonly outcomes: readonly (Table<number> | null)[];
}

export interface Stage<Set extends VectorSet = VectorSet> {
  /** Null on an infinite horizon. */
  readonly stagesToGo: number | null;
  /** From the current slots of visible variables to an index into `sets`. With none visible there is one set. */
  readonly setOf: Table<number>;
  readonly sets: readonly Set[];
}

export interface ValueFunction<Set extends VectorSet = VectorSet> {
  /**
   * From 1 stage to go upwards. Unless they are exact they may be fewer than the horizon, and the last then serves all
   * earlier decisions. A single stage whose `stagesToGo` is null serves every decision, and is its own next stage.
   */
  readonly stages: readonly Stage<Set>[];
  /** Totals are bounds only for `exact`. For the others they are estimates. Only `factored` has term sets. */
  readonly origin: 'exact' | 'point' | 'imported' | 'factored';
  /** For `factored`: the scheme that it was trained under, which its agent keeps unless another is chosen. */
  readonly scheme?: readonly Marginal[];
  /** For `exact` only. On a finite horizon it is null unless pruning or rounding gave up something that could show. */
  readonly convergence: Convergence | null;
}

export interface Convergence {
  readonly iterations: number;
  /** A bound on the change of the value, at any belief, in the last iteration. 0 on a finite horizon. */
  readonly residual: number;
  /** A bound on what an agent that follows the successors loses against the optimal value, from any belief. Totals add it. */
  readonly residualTerm: number;
  /** A bound on the error of the value at the model's initial belief. Without it, `residualTerm` is one. */
  readonly atStart?: number;
}

/** One item for each vector, indexed by stage, set and vector as in the value function. */
export type PerVector<Item> = readonly (readonly (readonly Item[])[])[];

/** What the agent does when it intends a vector. */
export interface VectorPlan {
  readonly approximation: Approximation;
  /** Indices within the vector's set, ascending, its own included. Null if it was not analysed. */
  readonly switchSet: readonly number[] | null;
}

/** All that the approximate agent needs. */
export interface Policy {
  readonly model: Model;
  readonly valueFunction: ValueFunction;
  readonly plans: PerVector<VectorPlan>;
}

export function hasTerms(set: VectorSet): set is TermSet {
  return 'terms' in set;
}

/** For code that needs a partition, and that the caller keeps away from sums of terms. */
export function denseSet(set: VectorSet): DenseSet {
  if (hasTerms(set)) throw new TooLargeError('This needs vectors that list their values, and these are sums of terms.');
  return set;
}

/** The tables that lead from a state to its columns. A partition is a single term. */
export function termsOf(set: VectorSet): readonly Table<number>[] {
  return hasTerms(set) ? set.terms : [set.partition];
}

/** The columns that a state, in the current slots, falls in. */
export function columnsIn(set: VectorSet, state: Assignment): number[] {
  return termsOf(set)
    .map((term) => lookUp(term, state))
    .filter((column) => column !== NO_COLUMN);
}

/** α(s). */
export function valueInState(set: VectorSet, values: Float64Array, state: Assignment): number {
  return sumAt(values, columnsIn(set, state));
}

export function vectorCount(stage: Stage): number {
  return stage.sets.reduce((count, set) => count + set.vectors.length, 0);
}

export function mapVectors<Item>(
  valueFunction: ValueFunction,
  itemFor: (vector: AlphaVector, stage: number, set: number, index: number) => Item,
): Item[][][] {
  return valueFunction.stages.map(({ sets }, stage) =>
    sets.map(({ vectors }, set) => vectors.map((vector, index) => itemFor(vector, stage, set, index))),
  );
}
