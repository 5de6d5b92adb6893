import type { Engine } from '../../engine.ts';
import type { Surface, SurfaceProblem } from '../../../pruning/pruner.ts';
import { findColumnMerge, mergedVectors, unmergedBeliefs } from './merge-columns.ts';

/**
 * The vectors that make the upper surface, to within the tolerance, each with a witness. Of equal vectors the first
 * stays, and one that is best only where it ties goes.
 */
export function surfaceOf(
  { vectors, tolerance }: Pick<SurfaceProblem, 'vectors' | 'tolerance'>,
  { lp, deadline }: Engine,
): Surface {
  const merge = findColumnMerge(vectors);
  const { kept, witnesses, error } = lp.upperSurface({ vectors: mergedVectors(merge, vectors), tolerance }, deadline);
  return { kept, witnesses: unmergedBeliefs(merge, witnesses), error };
}
