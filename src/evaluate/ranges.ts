// What a policy's rewards, values and returns can be at most and at least. Statements about all runs rest on these.

import { restrictsActions } from '../agent/available.ts';
import type { SolvedModel } from '../agent/epoch.ts';
import type { Model } from '../model/model.ts';
import { discountedCount } from '../model/reward-range.ts';
import { NO_COLUMN, termsOf, type ValueFunction, type VectorSet } from '../model/value-function.ts';
import { maximum } from '../model/vector-math.ts';
import { oncePer } from '../support/memo.ts';

export interface Range {
  readonly least: number;
  readonly most: number;
}

interface Ranges {
  /** Of one step, with the actions that the vectors take. */
  readonly reward: Range;
  /** Of any vector in any state. On a finite horizon it holds 0, which is the value after the last step. */
  readonly value: Range;
  /** Of the best vector at any belief, likewise. */
  readonly best: Range;
  /** Of the discounted rewards from any step to the end. It holds 0. */
  readonly earnings: Range;
}

const known = oncePer((model: Model) =>
  oncePer(({ stages }: ValueFunction): Ranges => {
    const sets = [...new Set(stages.flatMap((stage) => stage.sets))];
    const taken = new Set(sets.flatMap(({ vectors }) => vectors.map(({ action }) => model.actions[action])));
    const reward = hull([...taken].map(({ rewards }) => sum(rewards.map(({ leaves }) => rangeOf(leaves)))));
    const steps = discountedCount(model.discount, model.horizon ?? Infinity);
    const bySet = [...sets.map(vectorRanges), ...(model.horizon === null ? [] : [[rangeOf([0])]])];
    const value = hull(bySet.map(hull));
    // The best is no worse than any vector that may compete.
    const floors = bySet.map((ranges) => maximum(ranges.map(({ least }) => least)));
    return {
      reward,
      value,
      best: restrictsActions(model) ? value : { ...value, least: rangeOf(floors).least },
      earnings: rangeOf([0, steps * reward.least, steps * reward.most]),
    };
  }),
);

export function rangesOf({ model, valueFunction }: SolvedModel): Ranges {
  return known(model)(valueFunction);
}

export function widthOf({ least, most }: Range): number {
  return most - least;
}

function vectorRanges(set: VectorSet): Range[] {
  const terms = termsOf(set);
  return set.vectors.map(({ values }) => {
    let [least, most] = [0, 0];
    for (const { leaves } of terms) {
      let [low, high] = [Infinity, -Infinity];
      for (const column of leaves) {
        const value = column === NO_COLUMN ? 0 : values[column];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      least += low;
      most += high;
    }
    return { least, most };
  });
}

function rangeOf(numbers: readonly number[]): Range {
  return hull(numbers.map((number) => ({ least: number, most: number })));
}

function hull(ranges: readonly Range[]): Range {
  return {
    least: ranges.reduce((least, range) => Math.min(least, range.least), Infinity),
    most: ranges.reduce((most, range) => Math.max(most, range.most), -Infinity),
  };
}

function sum(ranges: readonly Range[]): Range {
  return ranges.reduce((a, b) => ({ least: a.least + b.least, most: a.most + b.most }), { least: 0, most: 0 });
}
