// When two values count as equal, and when an error is too small to change a printed digit.

import { valueRange } from './extent.ts';
import type { Model } from './model.ts';
import { effectiveHorizon, rewardRange } from './reward-range.ts';
import type { ValueFunction, VectorSet } from './value-function.ts';

const PRINTED_DIGITS = 6;
/** Values that differ by less than this share of an ordinary reward count as equal: in pruning, switches and ties. */
export const EQUALITY_SHARE = 1e-9;
/** Rounding beside a penalty may raise a tolerance to this share of an ordinary reward. */
const COARSEST_SHARE = 1e-5;
/** Half a unit of the last printed digit is at least this share of a figure. */
const HALF_DIGIT_SHARE = 5e-7;
/** An error of this share of a figure changes its printed digits only where they are all but a toss-up. */
const TOSS_UP_SHARE = 1e-8;

/** For values whose largest has the given magnitude. */
export function equalityTolerance(model: Model, magnitude: number): number {
  return EQUALITY_SHARE * Math.min(magnitude, rewardRange(model).ordinary);
}

/** Two vectors of the set tie if they differ by less. The agent and the bounds on its loss must agree on this. */
export function tieTolerance(model: Model, set: VectorSet): number {
  const { least, most } = valueRange(set);
  return equalityTolerance(model, Math.max(-least, most));
}

/** Where rounding is coarser than this, doubles cannot decide whether a pair of vectors switches. */
export function coarsestTolerance(model: Model): number {
  return COARSEST_SHARE * rewardRange(model).ordinary;
}

/** The size that values can reach by ordinary rewards. */
export function ordinaryValue(model: Model): number {
  return rewardRange(model).ordinary * effectiveHorizon(model);
}

/** A loss that does not show beside the optimal value. One that an unavoidable penalty inflates hides no more. */
export function negligibleLoss(model: Model, value: number): number {
  return HALF_DIGIT_SHARE * Math.min(Math.max(Math.abs(value), rewardRange(model).ordinary), ordinaryValue(model));
}

/** How far an exact value function's value at the model's initial belief can be from the optimal one. */
export function valueError({ convergence }: Pick<ValueFunction, 'convergence'>): number {
  return convergence?.atStart ?? convergence?.residualTerm ?? 0;
}

export function hasRightDigits(value: number, error: number): boolean {
  const [least, most] = [value - error, value + error].map((end) => end.toPrecision(PRINTED_DIGITS));
  return least === most || error <= TOSS_UP_SHARE * Math.abs(value);
}
