import type { Model } from './model.ts';

/**
 * A belief as a short list of joint values of some state variables. The others are uniform and independent of these.
 * Every visible variable is among `variables`.
 */
export interface SparseBelief {
  readonly variables: readonly number[];
  /** Each holds value indices, in the order of `variables`. */
  readonly states: readonly (readonly number[])[];
  readonly probabilities: readonly number[];
}

/** What stands in for a model's initial belief: a list, or a copy of the model with another `initial`. */
export type InitialBelief = SparseBelief | Model;
