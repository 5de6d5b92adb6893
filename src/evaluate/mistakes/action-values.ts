import { availableVectors } from '../../agent/available.ts';
import { type Epoch, setAt, type SolvedModel } from '../../agent/epoch.ts';
import { dot } from '../../model/vector-math.ts';
import type { Belief } from '../../monitor/belief.ts';

interface ActionValue {
  /** Of the action's best vector. */
  readonly values: Float64Array;
  readonly value: number;
}

/** How the actions that may be taken stand at a belief, going by the vectors. One that has no vector is left out. */
export function actionValues(solved: SolvedModel, epoch: Epoch, belief: Belief): Map<number, ActionValue> {
  const set = setAt(solved, epoch);
  const columns = belief.byColumn(set);
  const best = new Map<number, ActionValue>();
  for (const vector of availableVectors(solved.model, set, epoch.stagesToGo, belief.visible) ?? set.vectors.keys()) {
    const { action, values } = set.vectors[vector];
    const value = dot(values, columns);
    if (value > (best.get(action)?.value ?? -Infinity)) best.set(action, { values, value });
  }
  return best;
}
