import type { Model } from '../model/model.ts';
import { tieTolerance } from '../model/precision.ts';
import type { VectorSet } from '../model/value-function.ts';
import { workspaceOf } from '../monitor/inference/workspace.ts';
import { contenders } from './vector-tree.ts';

export interface Best {
  /** The first of those that tie for the best. */
  readonly vector: number;
  readonly value: number;
}

/** `belief` is by column. With `among`, only those vectors compete. */
export function bestAt(
  model: Model,
  set: VectorSet,
  belief: Float64Array,
  among: readonly number[] | null = null,
): Best {
  const { vectors, value, work } = contenders(set, belief, tieTolerance(model, set), among);
  workspaceOf(model).work += work;
  return { vector: vectors[0], value };
}

interface Preference {
  readonly intended: number;
  readonly switchSet: readonly number[] | null;
  /** Only the members of the switch set compete. */
  readonly confined: boolean;
  /** The vectors whose actions may be taken, where not all may. */
  readonly available?: readonly number[] | null;
}

/** The vector to execute. A tie goes to the intended one, and then to a member of its switch set. */
export function choose(model: Model, set: VectorSet, belief: Float64Array, preference: Preference): number {
  const { intended, switchSet, confined, available = null } = preference;
  const among = confined && switchSet ? switchSet.filter((vector) => available?.includes(vector) ?? true) : available;
  const { vectors, work } = contenders(set, belief, tieTolerance(model, set), among);
  workspaceOf(model).work += work;
  if (vectors.includes(intended)) return intended;
  return vectors.find((vector) => switchSet?.includes(vector)) ?? vectors[0];
}
