// Blocks that no vector of a set tells apart are one column to its LPs.

import { type ColumnGroups, equalColumns } from '../../../model/equal-columns.ts';
import { type Rows, zeroRows } from '../../../model/rows.ts';

/** Fewer columns are not worth the copies. */
const MIN_WIDTH = 17;
const MAX_SHARE_LEFT = 0.8;

/** Null if merging would gain little. */
export function findColumnMerge(vectors: Rows): ColumnGroups | null {
  if (vectors.count < 2 || vectors.width < MIN_WIDTH) return null;
  const merge = equalColumns(vectors);
  return merge.firsts.length > MAX_SHARE_LEFT * vectors.width ? null : merge;
}

export function mergedVectors(merge: ColumnGroups | null, vectors: Rows): Rows {
  if (merge === null) return vectors;
  const { count, width, cells } = vectors;
  const { firsts } = merge;
  const merged = zeroRows(count, firsts.length);
  for (let row = 0, at = 0; row < count; row++) {
    for (let column = 0; column < firsts.length; column++) merged.cells[at++] = cells[row * width + firsts[column]];
  }
  return merged;
}

export function mergedBeliefs(merge: ColumnGroups | null, beliefs: Rows): Rows {
  return merge === null ? beliefs : movedMasses(beliefs, merge.groups, merge.firsts.length);
}

/** Beliefs over the original columns that merge to the given ones. */
export function unmergedBeliefs(merge: ColumnGroups | null, merged: Rows): Rows {
  return merge === null ? merged : movedMasses(merged, merge.firsts, merge.groups.length);
}

function movedMasses({ count, width, cells }: Rows, targets: Int32Array, newWidth: number): Rows {
  const moved = zeroRows(count, newWidth);
  for (let row = 0, at = 0; row < count; row++) {
    for (let column = 0; column < width; column++) moved.cells[row * newWidth + targets[column]] += cells[at++];
  }
  return moved;
}
