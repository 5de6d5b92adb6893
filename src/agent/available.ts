import { isAvailable, type Model } from '../model/model.ts';
import type { Assignment } from '../model/table.ts';
import type { VectorSet } from '../model/value-function.ts';
import { FpomdpError } from '../support/errors.ts';
import { oncePer } from '../support/memo.ts';

export const restrictsActions = oncePer(({ actions }: Model) =>
  actions.some(({ stages, when }) => stages !== null || when !== undefined),
);

/** The vectors whose actions `at` and `when` allow now, ascending. Null stands for all. */
export function availableVectors(
  model: Model,
  { vectors }: VectorSet,
  stagesToGo: number | null,
  visible: Assignment,
): number[] | null {
  if (!restrictsActions(model)) return null;
  const available: number[] = [];
  for (let vector = 0; vector < vectors.length; vector++) {
    if (isAvailable(model.actions[vectors[vector].action], stagesToGo, visible)) available.push(vector);
  }
  if (available.length === 0) {
    throw new FpomdpError(`The policy has no vector for any action that ${model.name} allows at this point.`);
  }
  return available.length === vectors.length ? null : available;
}
