// The bound U (Poupart and Boutilier 2000, section 3.1): the costliest switch of every stage, one after another. It is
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

/**
 * U without the residual term. The first decision, which has the most stages to go, is not discounted.
 * Unless the last stage serves all earlier decisions, the sum is over the stages that are there.
 */
export function uBound({ horizon, discount }: Model, vectors: PerVector<VectorBound>, lastServesAll = false): number {
  const bounds = stageBounds(vectors);
  const last = bounds.at(-1) ?? 0;
  if (horizon === null) return last / (1 - discount);
  const earlier = Array<number>(lastServesAll ? Math.max(0, horizon - bounds.length) : 0).fill(last);
  return [...bounds, ...earlier].reduce((later, bound) => bound + discount * later, 0);
}

export function cannotSwitch(vectors: PerVector<VectorBound>): boolean {
  return vectors.every((sets) => sets.every((set) => set.every(({ switchSet }) => switchSet?.length === 1)));
}
