// Actions with `when`, for formats that allow every action in every state. Such an action gets a penalty wherever its
// condition fails, so large that it is never the best there. It cannot act as another instead, as it does for `at` in
// POMDPX: its observation would then depend on the state before the action, which neither format can say.

import type { Action, Model } from '../../model/model.ts';
import { effectiveHorizon, greatestReward, leastReward } from '../../model/reward-range.ts';
import { mapLeaves } from '../../model/table.ts';
import { FpomdpError } from '../../support/errors.ts';
import { listed } from '../../support/words.ts';
import { numberText } from './output.ts';

export function withPenalties(model: Model): Model {
  if (model.actions.every(({ when }) => when === undefined)) return model;
  const penalty = penaltyOf(model);
  const actions = model.actions.map(({ when, ...action }): Action => {
    if (when === undefined) return action;
    return { ...action, rewards: [...action.rewards, mapLeaves(when, (holds) => (holds ? 0 : -penalty))] };
  });
  return { ...model, actions };
}

export function penaltyNotes(model: Model): string[] {
  const names = model.actions.flatMap(({ name, when }) => (when === undefined ? [] : name));
  if (names.length === 0) return [];
  return [
    `The format cannot forbid an action, so where the condition of ${listed(names, 'or')} fails, taking it costs ` +
      `${numberText(penaltyOf(model))} more. That makes it never the best, on this horizon and with this discount.`,
  ];
}

/** More than the best of runs earns above what the agent can make sure of. Twice that, to stay clear of a tie. */
function penaltyOf(model: Model): number {
  const { actions } = model;
  const stages = effectiveHorizon(model);
  if (stages === Infinity) {
    throw new FpomdpError(
      'The format cannot forbid an action, and with discount 1 and no horizon no penalty is large enough to stand for that. Pass --horizon or a lower --discount.',
    );
  }
  const most = actions.reduce((best, action) => Math.max(best, greatestReward(action)), -Infinity);
  const free = actions.filter(({ stages, when }) => stages === null && when === undefined);
  const sure =
    free.length > 0
      ? free.map(leastReward).reduce((a, b) => Math.max(a, b))
      : actions.map(leastReward).reduce((a, b) => Math.min(a, b));
  return Math.round(2 * (most - sure) * stages) + 1;
}
