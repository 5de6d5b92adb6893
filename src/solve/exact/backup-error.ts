// A posteriori error analysis of value iteration: what pruning and rounding gave up in each backup, and what that adds
// up to. Part of the error is a share of the values at a belief. Beside a penalty that part is large at some beliefs, and
// still small at one from which the penalty can be avoided, so the model's own start gets a bound of its own.

import { BACKUP_ROUNDING_SHARE, ROUNDING_SHARE, SHORTFALL_SHARE } from '../../lp/tolerances.ts';
import type { Model } from '../../model/model.ts';
import { extentOf } from '../../model/extent.ts';
import { ordinaryValue } from '../../model/precision.ts';
import { effectiveHorizon } from '../../model/reward-range.ts';
import type { Stage } from '../../model/value-function.ts';
import { maximum } from '../../model/vector-math.ts';
import type { StageDynamics } from './dynamics.ts';

/** An error below this share of an ordinary value is the rounding that every figure has, and counts as 0. */
const UNSEEN_SHARE = 1e-11;

/** By how much one backup's values can be off. */
export interface BackupError {
  /** At every belief. */
  readonly absolute: number;
  /** And this share of the values that are compared there, */
  readonly share: number;
  /** which is never more than this. */
  readonly proportional: number;
}

interface Pruning {
  /** The error that it reported. */
  readonly pruned: number;
  readonly tolerance: number;
  readonly largestReward: number;
}

export function backupError(
  stage: Stage,
  next: Stage | null,
  { pruned, tolerance, largestReward }: Pruning,
): BackupError {
  const extents = [stage, next].flatMap((each) => each?.sets.map(extentOf) ?? []);
  const shortfall = maximum(extents.map((extent) => extent.shortfall));
  const magnitude = maximum(extents.map((extent) => extent.ofBest));
  const largestCandidate = largestReward + maximum(extents.map((extent) => extent.largest));
  const mayHaveScaled = tolerance > 0 && ROUNDING_SHARE * largestCandidate > tolerance;
  const tolerancesUsed = mayHaveScaled ? pruned / tolerance : 0;
  const ofShortfall = tolerancesUsed * SHORTFALL_SHARE;
  const ofMagnitude = tolerancesUsed * ROUNDING_SHARE + BACKUP_ROUNDING_SHARE;
  return {
    absolute: pruned,
    share: ofShortfall + ofMagnitude,
    proportional: ofShortfall * shortfall + ofMagnitude * magnitude,
  };
}

/** After the backups, in the order in which they were made. */
export function errorAnywhere({ discount }: Model, errors: readonly BackupError[]): number {
  return errors.reduce((later, { absolute, proportional }) => absolute + proportional + discount * later, 0);
}

/** The same at a belief whose value is known. */
export function errorAtValue(
  model: Model,
  dynamics: readonly StageDynamics[],
  errors: readonly BackupError[],
  value: number,
): number {
  // What the optimal agent can expect to pay in penalties at a later step is already part of its value.
  const mostGain = effectiveHorizon(model) * maximum([...new Set(dynamics)].map(bestReward), 0);
  const compared = Math.abs(value) + 3 * mostGain;
  let [total, weight] = [0, 1];
  for (const { absolute, share, proportional } of errors.toReversed()) {
    total += weight * absolute + Math.min(weight * proportional, share * compared);
    weight *= model.discount;
  }
  return total;
}

export function unlessUnseen(model: Model, error: number): number {
  return error <= UNSEEN_SHARE * ordinaryValue(model) ? 0 : error;
}

function bestReward({ sets }: StageDynamics): number {
  return maximum(sets.flatMap(({ actions }) => actions.map(({ reward }) => maximum(reward))));
}
