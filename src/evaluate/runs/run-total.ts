// The sum of a run's weighted steps, and a capped copy of it. A limit that holds for any distribution needs samples
// with a known largest value, but runs end at random, so their sums have none. The copy stops once it passes a
// threshold, and takes the most that the later steps can be expected to add. By optional stopping its mean is at least
// that of the sum, and it never exceeds a known ceiling.

import type { Model } from '../../model/model.ts';

/** A lower threshold would lower the ceiling, but stop more runs. This share of `rest` stops hardly any. */
const THRESHOLD_SHARE = 0.4;

/** Before weighting: the most that one step adds, and the most that all steps after any one are expected to add. */
interface StepLimits {
  readonly step: number;
  readonly rest: number;
}

export interface Cap {
  readonly threshold: number;
  /** What a stopped copy takes for its later steps, for each unit of the last step's weight. */
  readonly rest: number;
  readonly ceiling: number;
}

/** One sample. */
export interface RunLoss {
  readonly loss: number;
  /** Its mean is at least that of `loss`, and it has a known ceiling. */
  readonly capped: number;
}

/** For runs in which the steps before `from` do not count. */
export function capOf(model: Model, limits: StepLimits, from: number): Cap {
  const [step, rest] = [Math.max(0, limits.step), Math.max(0, limits.rest)];
  const weight = model.discount ** from;
  const threshold = weight * THRESHOLD_SHARE * rest;
  const ceiling = threshold + weight * (step + model.discount * rest);
  // No step weighs more than the first, so a short horizon needs no stopping.
  const unstopped = model.horizon === null ? Infinity : weight * step * (model.horizon - from);
  return unstopped <= ceiling
    ? { threshold: Infinity, rest: 0, ceiling: unstopped }
    : { threshold, rest: model.discount * rest, ceiling };
}

export class RunTotal implements RunLoss {
  loss = 0;
  capped = 0;
  private readonly cap: Cap;
  private isStopped = false;

  constructor(cap: Cap) {
    this.cap = cap;
  }

  add(weight: number, amount: number): void {
    this.loss += weight * amount;
    if (this.isStopped) return;
    this.isStopped = this.loss > this.cap.threshold;
    this.capped = this.loss + (this.isStopped ? weight * this.cap.rest : 0);
  }
}
