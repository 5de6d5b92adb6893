import type { Model } from '../../model/model.ts';
import type { Random } from '../../support/random.ts';

/** Every run lasts until the discount has fallen to this, and for at least so many steps. */
const TAIL_WEIGHT = 0.25;
const MIN_SURE_STEPS = 12;

/** How long one sampled run lasts, and how its steps count. */
export interface RunLength {
  readonly steps: number;
  weightAt(step: number): number;
}

/** Every step is taken, and counts with its discount. */
export function fixedRunLength({ discount }: Model, steps: number): RunLength {
  return { steps, weightAt: (step) => discount ** step };
}

/**
 * A long run is not cut off, which would bias it. After its sure steps its weight stops falling, and it goes on with
 * the discount as its probability instead. The steps before `from` weigh nothing, since their part is known.
 */
export function drawRunLength({ horizon, discount }: Model, random: Random, from = 0): RunLength {
  const stepsUntil = (weight: number): number =>
    discount < 1 ? Math.floor(Math.log(weight) / Math.log(discount)) : Infinity;
  const sure = Math.max(MIN_SURE_STEPS, from + stepsUntil(TAIL_WEIGHT));
  const steps = Math.min(horizon ?? Infinity, sure + 1 + stepsUntil(1 - random()));
  return { steps, weightAt: (step) => (step < from ? 0 : discount ** Math.min(step, sure)) };
}
