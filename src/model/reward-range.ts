// Tolerances are shares of the largest value. Beside a penalty that only stands for "never", such a share can be as
// large as the rewards that decide, so it is made finer there.

import { oncePer } from '../support/memo.ts';
import type { Model } from './model.ts';

/** The ratio of the largest reward to an ordinary one up to which tolerances stay as they are. */
const USUAL_RATIO = 1e4;
/** Finer than this, they would sink into rounding. */
const FINEST = 1e-3;

/** The largest magnitude of a reward term, and the lower quartile of those that occur. Both are 0 without rewards. */
export const rewardRange = oncePer(({ actions }: Model): { ordinary: number; largest: number } => {
  const sizes = new Set<number>();
  for (const term of new Set(actions.flatMap(({ rewards }) => rewards)))
    for (const reward of term.leaves) if (reward !== 0) sizes.add(Math.abs(reward));
  const sorted = Float64Array.from(sizes).sort();
  return { ordinary: sorted[(sorted.length - 1) >> 2] ?? 0, largest: sorted.at(-1) ?? 0 };
});

/** What the model's tolerances are multiplied by: 1, unless its rewards span many orders of magnitude. */
export function fineness(model: Model): number {
  const { ordinary, largest } = rewardRange(model);
  return largest <= USUAL_RATIO * ordinary ? 1 : Math.max(FINEST, (USUAL_RATIO * ordinary) / largest);
}
