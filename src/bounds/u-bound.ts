// The bound U (Poupart and Boutilier 2000, section 3.2): the costliest switch of every stage, one after another. It is
// quick, and loose wherever an agent cannot meet all those switches in one run.

import type { Model } from '../model/model.ts';
import type { PerVector } from '../model/value-function.ts';
import { maximum } from '../model/vector-math.ts';
import type { VectorBound } from './vector-bound.ts';

/** B^k, from 1 stage to go upwards. */
export function stageBounds(vectors: PerVector<VectorBound>): number[] {
  return vectors.map((sets) =>
    maximum(
      sets.flat().map(({ bound }) => bound),
      0,
    ),
  );
}

/** U without the residual term. The first decision, which has the most stages to go, is not discounted. */
export function uBound({ horizon, discount }: Model, vectors: PerVector<VectorBound>): number {
  const bounds = stageBounds(vectors);
  return horizon === null ? bounds[0] / (1 - discount) : bounds.reduce((later, bound) => bound + discount * later, 0);
}

export function cannotSwitch(vectors: PerVector<VectorBound>): boolean {
  return vectors.every((sets) => sets.every((set) => set.every(({ switchSet }) => switchSet?.length === 1)));
}
