import type { Approximation } from './approximation.ts';
import type { Model } from './model.ts';
import type { Table } from './table.ts';

export interface AlphaVector {
  readonly action: number;
  /** By block of its set's partition. */
  readonly values: Float64Array;
  /**
   * σ: for each outcome of the action, a vector of the set that the next visible values select in the next stage.
   * Null at the last stage and for point-based or imported vectors: an agent then takes the best at its new belief.
   */
  readonly successors: Int32Array | null;
}

/** The vectors that compete while the visible variables have certain values. */
export interface VectorSet {
  /** From the current slots of hidden variables to a block. Every block holds a state. */
  readonly partition: Table<number>;
  readonly blockCount: number;
  readonly vectors: readonly AlphaVector[];
  /**
   * By action: from observation slots and the next slots of visible variables to an outcome. Observations that say
   * the same share one, and one that cannot happen may give -1. Null where no vector has successors.
   */
  readonly outcomes: readonly (Table<number> | null)[];
}

export interface Stage {
  /** Null on an infinite horizon. */
  readonly stagesToGo: number | null;
  /** From the current slots of visible variables to an index into `sets`. With none visible there is one set. */
  readonly setOf: Table<number>;
  readonly sets: readonly VectorSet[];
}

export interface ValueFunction {
  /** From 1 stage to go upwards. An infinite horizon has one stage, which is its own next stage. */
  readonly stages: readonly Stage[];
  /** Totals are bounds only for `exact`. For the others they are estimates. */
  readonly origin: 'exact' | 'point' | 'imported';
  /** Null unless value iteration ran on an infinite horizon. */
  readonly convergence: Convergence | null;
}

export interface Convergence {
  readonly iterations: number;
  /** A bound on the change of the value, at any belief, in the last iteration. */
  readonly residual: number;
  /** A bound on what an agent that follows the successors loses against the optimal value. Totals add it. */
  readonly residualTerm: number;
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
