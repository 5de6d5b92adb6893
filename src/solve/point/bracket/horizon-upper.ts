// Upper bounds on a finite horizon that need no search of each stage.

import { isAllowed } from '../../../model/model.ts';
import { discountedCount } from '../../../model/reward-range.ts';
import { maximum, minimum } from '../../../model/vector-math.ts';
import { shareOf } from '../../../support/deadline.ts';
import { StateBackup, steadyFrom } from '../listing/state-backup.ts';
import type { Steps } from '../listing/steps.ts';
import { TUNING } from '../tuning.ts';
import type { Space } from './space.ts';

/** QMDP at the initial belief. Short of work or time, it continues the last stage's largest change. */
export function seenStateUpper(steps: Steps): number {
  const { model, machine, starts } = steps.listing;
  const { upperWork, timeShare } = TUNING.firstBounds;
  const horizon = model.horizon!;
  const backup = new StateBackup(steps, model.discount);
  const [endWork, deadline] = [machine.work + upperWork, shareOf(machine.deadline, timeShare)];
  const steady = steadyFrom(model);
  let [values, spare] = [backup.newArray(), backup.newArray()];
  for (let stagesToGo = 1; stagesToGo < horizon; stagesToGo++) {
    backup.best(values, stagesToGo, spare);
    [values, spare] = [spare, values];
    if (stagesToGo < steady) continue;
    const { least, most } = backup.changeOf(spare, values);
    if (least < most && machine.work < endWork && !machine.isPast(deadline)) continue;
    backup.shift(values, most * model.discount * discountedCount(model.discount, horizon - 1 - stagesToGo));
    break;
  }
  const best = starts.map(() => -Infinity);
  const startsAt: number[][] = [];
  starts.forEach(({ visible }, start) => (startsAt[visible] ??= []).push(start));
  backup.best(values, horizon, spare, (visible, _, array) => {
    for (const start of startsAt[visible] ?? []) {
      const { states, weights } = starts[start];
      const value = weights.reduce((sum, weight, at) => sum + weight * machine.heap.f64[(array >> 3) + states[at]], 0);
      best[start] = Math.max(best[start], value);
    }
  });
  for (const array of [values, spare]) backup.free(array);
  return best.reduce((sum, value) => sum + value, 0);
}

/**
 * What to add to an upper bound of an infinite-horizon search, for one on the model's own horizon. With V that search's
 * optimal value and d its discount, each reward is at most V(b) − d V(b′), and the sum of those telescopes.
 */
export function horizonAllowance({ listing: { model, machine }, rows, discount }: Space): number {
  if (model.actions.some((action) => !isAllowed(action, null))) return Infinity;
  const { cells } = rows[0];
  const most = maximum(cells.map(({ upper }) => maximum(upper.corners)));
  const least = minimum(
    cells.map(({ blind, size }) => maximum(blind.map(({ values }) => minimum(machine.heap.floats(values, size))))),
  );
  const stages = model.horizon! - 1;
  const between = (model.discount - discount) * discountedCount(model.discount, stages);
  return between * most - discount * model.discount ** stages * least;
}
