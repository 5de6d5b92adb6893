// Tolerances are shares of an ordinary reward. A penalty that stands for "never" is not one: a share of it can be as
// large as the rewards that decide.

import { oncePer } from '../support/memo.ts';
import type { Action, Model } from './model.ts';
import type { Table } from './table.ts';
import { maximum, minimum } from './vector-math.ts';

/** A reward is ordinary up to this many times the lower quartile of the sizes that occur. */
const ORDINARY_RATIO = 100;
/** Sizes that agree to this many digits count once, or a penalty that is added to many rewards would seem typical. */
const SIZE_DIGITS = 3;

interface RewardRange {
  /** The size of the largest ordinary reward term, or how much they differ if that is far less. 0 without rewards. */
  readonly ordinary: number;
  /** The size of the largest of all. */
  readonly largest: number;
}

export const rewardRange = oncePer(({ actions }: Model): RewardRange => {
  const rewards = new Set<number>();
  for (const term of new Set(actions.flatMap((action) => action.rewards))) {
    for (const reward of term.leaves) rewards.add(reward);
  }
  const sizes = Float64Array.from(rewards, Math.abs).sort();
  const distinct: number[] = [];
  for (const size of sizes) if (size > (distinct.at(-1) ?? 0) * (1 + 10 ** -SIZE_DIGITS)) distinct.push(size);
  const typical = distinct[(distinct.length - 1) >> 2] ?? 0;
  const size = sizes.findLast((each) => each <= ORDINARY_RATIO * typical) ?? 0;
  const spread = maximum(rewards) + maximum(Float64Array.from(rewards, (reward) => -reward));
  return { ordinary: spread > 0 && ORDINARY_RATIO * spread < size ? spread : size, largest: sizes.at(-1) ?? 0 };
});

/** Whether some reward is far larger than those that decide. */
export function hasPenalties(model: Model): boolean {
  const { ordinary, largest } = rewardRange(model);
  return largest > ordinary;
}

/** The most decisions whose rewards add up, each counted with its discount. */
export function effectiveHorizon({ horizon, discount }: Model): number {
  return Math.min(horizon ?? Infinity, 1 / (1 - discount));
}

/** 1 + discount + … for so many stages, which may be infinitely many. */
export function discountedCount(discount: number, stages: number): number {
  return discount === 1 ? stages : (1 - discount ** stages) / (1 - discount);
}

/** Thousands of actions can share a large term. */
const leastOfTerm = oncePer(({ leaves }: Table<number>) => minimum(leaves));

/** No state earns less under the action. */
export function leastReward({ rewards }: Action): number {
  return rewards.reduce((sum, term) => sum + leastOfTerm(term), 0);
}

/** No state earns more under the action. */
export function greatestReward({ rewards }: Action): number {
  return rewards.reduce((sum, { leaves }) => sum + maximum(leaves), 0);
}
