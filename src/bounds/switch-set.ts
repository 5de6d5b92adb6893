import type { Approximation } from '../model/approximation.ts';
import { maximum } from '../model/vector-math.ts';
import type { PairTest } from './switching/switch-oracle.ts';
import type { VectorBound } from './vector-bound.ts';

/** The rivals that a vector may switch to, in the order in which they were given. */
export interface Survivors {
  readonly rivals: readonly number[];
  /** Some of them were not decided. */
  readonly loose: boolean;
}

export function survivors(vector: number, rivals: readonly number[], test: PairTest): Survivors {
  const verdicts = rivals.map((rival) => test(vector, rival));
  return { rivals: rivals.filter((_, at) => verdicts[at] !== 'stays'), loose: verdicts.includes('unsure') };
}

export function vectorBound(
  vector: number,
  approximation: Approximation,
  { rivals, loose }: Survivors,
  errors: Float64Array,
): VectorBound {
  const bound = maximum(
    rivals.map((rival) => errors[rival]),
    0,
  );
  return { approximation, switchSet: [vector, ...rivals].sort((a, b) => a - b), bound, loose };
}
