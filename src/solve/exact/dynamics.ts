import type { Table } from '../../model/table.ts';

/** What the agent can learn from an action: some observations, and with them the next stage's set of vectors. */
export interface Outcome {
  readonly nextSet: number;
  /** From values by block of the next set to γ Σ P(s', outcome | s) values(s'), by block of this one. */
  backProject(values: Float64Array): Float64Array;
}

export interface ActionDynamics {
  readonly action: number;
  /** The expected reward, by block. */
  readonly reward: Float64Array;
  /** Empty at the last stage. */
  readonly outcomes: readonly Outcome[];
  /** As in `VectorSet.outcomes`. */
  readonly outcomeOf: Table<number> | null;
}

export interface SetDynamics {
  readonly partition: Table<number>;
  readonly blockCount: number;
  /** The actions that the stage and the set's visible values allow. */
  readonly actions: readonly ActionDynamics[];
}

/**
 * One stage of the model over blocks of states. It depends on the model alone, so the value of every plan, optimal or
 * not, is constant on its blocks. Its sets and blocks are those of the value function's stage.
 */
export interface StageDynamics {
  readonly setOf: Table<number>;
  readonly sets: readonly SetDynamics[];
}
