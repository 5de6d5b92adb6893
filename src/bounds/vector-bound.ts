import type { VectorPlan } from '../model/value-function.ts';

/** A vector's approximation, and what is proved about one use of it. */
export interface VectorBound extends VectorPlan {
  /** B(α). Without a switch set it is taken over every vector of the set, which is loose but holds. */
  readonly bound: number;
  /** Some pair stayed in the switch set only because time ran out, or equations were dropped to make its LP fit. */
  readonly loose: boolean;
}
