// Blocks that no vector of a set tells apart are one column to its LPs.

import { type Rows, zeroRows } from '../../../lp/rows.ts';

/** Fewer columns are not worth the copies. */
const MIN_WIDTH = 17;
const MAX_SHARE_LEFT = 0.8;

export interface ColumnMerge {
  /** By merged column, the first of the original ones. */
  readonly firsts: Int32Array;
  /** By original column, the merged one. */
  readonly groups: Int32Array;
}

/** Null if merging would gain little. */
export function findColumnMerge(vectors: Rows): ColumnMerge | null {
  const { count, width, cells } = vectors;
  if (count < 2 || width < MIN_WIDTH) return null;
  const hashes = columnHashes(vectors);
  const byHash = new Map<number, number>();
  for (let column = width - 1; column >= 0; column--) byHash.set(hashes[column], column);
  if (byHash.size > MAX_SHARE_LEFT * width) return null;

  const twins = Int32Array.from(hashes, (hash) => byHash.get(hash)!);
  // Columns that differ far below their size can share a hash.
  for (let start = 0; start < cells.length; start += width) {
    for (let column = 0; column < width; column++) {
      if (cells[start + column] !== cells[start + twins[column]]) twins[column] = column;
    }
  }
  const firsts: number[] = [];
  const groups = new Int32Array(width);
  twins.forEach((twin, column) => (groups[column] = twin === column ? firsts.push(column) - 1 : groups[twin]));
  return { firsts: Int32Array.from(firsts), groups };
}

function columnHashes({ count, width, cells }: Rows): Float64Array {
  const hashes = new Float64Array(width);
  for (let row = 0; row < count; row++) {
    const weight = Math.sqrt(row + Math.PI);
    for (let column = 0; column < width; column++) hashes[column] += weight * cells[row * width + column];
  }
  return hashes;
}

export function mergedVectors(merge: ColumnMerge | null, vectors: Rows): Rows {
  if (merge === null) return vectors;
  const { count, width, cells } = vectors;
  const { firsts } = merge;
  const merged = zeroRows(count, firsts.length);
  for (let row = 0, at = 0; row < count; row++) {
    for (let column = 0; column < firsts.length; column++) merged.cells[at++] = cells[row * width + firsts[column]];
  }
  return merged;
}

export function mergedBeliefs(merge: ColumnMerge | null, beliefs: Rows): Rows {
  return merge === null ? beliefs : movedMasses(beliefs, merge.groups, merge.firsts.length);
}

/** Beliefs over the original columns that merge to the given ones. */
export function unmergedBeliefs(merge: ColumnMerge | null, merged: Rows): Rows {
  return merge === null ? merged : movedMasses(merged, merge.firsts, merge.groups.length);
}

function movedMasses({ count, width, cells }: Rows, targets: Int32Array, newWidth: number): Rows {
  const moved = zeroRows(count, newWidth);
  for (let row = 0, at = 0; row < count; row++) {
    for (let column = 0; column < width; column++) moved.cells[row * newWidth + targets[column]] += cells[at++];
  }
  return moved;
}
