import type { Engine } from '../../engine.ts';
import type { Surface, SurfaceProblem } from '../../../pruning/pruner.ts';
import { packedRows } from '../../../model/rows.ts';
import { findColumnMerge, mergedVectors, unmergedBeliefs } from './merge-columns.ts';

/**
 * The indices, ascending, of the vectors that make the upper surface, to within the tolerance. Of equal vectors the
 * first stays, and one that is best only where it ties goes.
 */
export function prune(vectors: readonly Float64Array[], tolerance: number, engine: Engine): number[] {
  return Array.from(surfaceOf({ vectors: packedRows(vectors), tolerance }, engine).kept);
}

/** Like `prune`, with a witness for each vector that stays. */
export function surfaceOf(
  { vectors, tolerance }: Pick<SurfaceProblem, 'vectors' | 'tolerance'>,
  { lp, deadline }: Engine,
): Surface {
  const merge = findColumnMerge(vectors);
  const { kept, witnesses, error } = lp.upperSurface({ vectors: mergedVectors(merge, vectors), tolerance }, deadline);
  return { kept, witnesses: unmergedBeliefs(merge, witnesses), error };
}
