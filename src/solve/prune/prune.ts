import type { Engine } from '../../engine/engine.ts';
import type { Surface } from '../../lp/lp-engine.ts';
import { findColumnMerge, mergedBelief, mergedVectors, unmergedBelief } from './merge-columns.ts';

/**
 * The indices, ascending, of the vectors that make the upper surface, to within the tolerance. Of equal vectors the
 * first stays, and one that is best only where it ties goes.
 */
export function prune(vectors: readonly Float64Array[], tolerance: number, engine: Engine): number[] {
  return surfaceOf(vectors, tolerance, engine).kept;
}

/** Like `prune`, with a witness for each vector that stays. */
export function surfaceOf(
  vectors: readonly Float64Array[],
  tolerance: number,
  engine: Engine,
  hints?: readonly (Float64Array | null)[],
): Surface {
  const merge = findColumnMerge(vectors);
  const { kept, witnesses } = engine.lp.upperSurface(
    {
      vectors: mergedVectors(merge, vectors),
      region: null,
      tolerance,
      hints: hints?.map((hint) => mergedBelief(merge, hint)),
    },
    engine.deadline,
  );
  return { kept, witnesses: witnesses.map((witness) => unmergedBelief(merge, witness)) };
}
