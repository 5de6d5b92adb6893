import type { Model } from '../../model/model.ts';
import type { VectorSet } from '../../model/value-function.ts';
import { dot } from '../../model/vector-math.ts';
import { workspaceOf } from '../inference/workspace.ts';
import { oncePer } from '../memo.ts';

/** Two vectors tie if they differ by less than this share of the set's largest value. */
const TIE_SHARE = 1e-9;

export const valueRange = oncePer(({ vectors }: VectorSet) => {
  let [least, most] = [Infinity, -Infinity];
  for (const { values } of vectors) {
    for (let block = 0; block < values.length; block++) {
      if (values[block] < least) least = values[block];
      if (values[block] > most) most = values[block];
    }
  }
  return { least, most };
});

export function tieTolerance(set: VectorSet): number {
  const { least, most } = valueRange(set);
  return TIE_SHARE * Math.max(-least, most);
}

export interface Best {
  /** The first of those that tie for the best. */
  readonly vector: number;
  readonly value: number;
}

/** `belief` is by block. */
export function bestAt(model: Model, set: VectorSet, belief: Float64Array): Best {
  const { vectors, value } = contenders(model, set, belief);
  return { vector: vectors[0], value };
}

/** The vector to execute. A tie goes to the intended one, and then to a member of its switch set. */
export function choose(
  model: Model,
  set: VectorSet,
  belief: Float64Array,
  intended: number,
  switchSet: readonly number[] | null,
): number {
  const { vectors } = contenders(model, set, belief);
  if (vectors.includes(intended)) return intended;
  return vectors.find((vector) => switchSet?.includes(vector)) ?? vectors[0];
}

/** The same, but among the members of the switch set alone. */
export function chooseWithin(
  model: Model,
  set: VectorSet,
  belief: Float64Array,
  intended: number,
  switchSet: readonly number[],
): number {
  workspaceOf(model).work += switchSet.length * belief.length;
  const values = switchSet.map((vector) => dot(set.vectors[vector].values, belief));
  const { vectors } = nearBest(values, tieTolerance(set));
  return vectors.some((at) => switchSet[at] === intended) ? intended : switchSet[vectors[0]];
}

interface Contenders {
  /** Those that tie for the best, ascending. */
  readonly vectors: readonly number[];
  readonly value: number;
}

function contenders(model: Model, set: VectorSet, belief: Float64Array): Contenders {
  const blocks: number[] = [];
  for (let block = 0; block < belief.length; block++) if (belief[block] > 0) blocks.push(block);
  workspaceOf(model).work += set.vectors.length * (blocks.length + 4) + belief.length;
  const scores = set.vectors.map(({ values }) => {
    let score = 0;
    for (let at = 0; at < blocks.length; at++) score += belief[blocks[at]] * values[blocks[at]];
    return score;
  });
  return nearBest(scores, tieTolerance(set));
}

function nearBest(scores: ArrayLike<number>, tolerance: number): Contenders {
  let value = -Infinity;
  for (let at = 0; at < scores.length; at++) if (scores[at] > value) value = scores[at];
  const vectors: number[] = [];
  for (let at = 0; at < scores.length; at++) if (scores[at] >= value - tolerance) vectors.push(at);
  return { vectors, value };
}
