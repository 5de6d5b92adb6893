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
