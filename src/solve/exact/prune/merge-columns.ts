// The columns that a set's LPs need. Blocks that no vector tells apart are one column, and a block in which all vectors
// are equal is none: no vector leads there, and it would only make every LP degenerate.

import { equalColumns } from '../../../model/equal-columns.ts';
import { type Rows, zeroRows } from '../../../model/rows.ts';

/** Among fewer columns, equal ones are not worth looking for. */
const MIN_WIDTH = 17;
/** Nor are the copies worth it for a few vectors, or for a few columns. */
const MIN_CELLS = 200;
const MAX_SHARE_LEFT = 0.9;
const LEFT_OUT = -1;

export interface ColumnMerge {
  /** By merged column, the first of the original ones. */
  readonly firsts: Int32Array;
  /** By original column, the merged one or LEFT_OUT. */
  readonly groups: Int32Array;
}

/** Null if merging would gain little. Vectors are compared only within the runs that begin at `starts`. */
export function findColumnMerge(vectors: Rows, starts: ArrayLike<number> = [0, vectors.count]): ColumnMerge | null {
  const { count, width } = vectors;
  if (count < 2 || count * width < MIN_CELLS) return null;
  const columns = new Int32Array(width).map((_, column) => column);
  const { firsts, groups } = width < MIN_WIDTH ? { firsts: columns, groups: columns } : equalColumns(vectors);
  const varying = firsts.filter((column) => varies(vectors, starts, column));
  if (varying.length === 0 || varying.length > MAX_SHARE_LEFT * width) return null;
  const places = new Int32Array(firsts.length).fill(LEFT_OUT);
  varying.forEach((column, place) => (places[groups[column]] = place));
  return { firsts: varying, groups: groups.map((group) => places[group]) };
}

function varies({ width, cells }: Rows, starts: ArrayLike<number>, column: number): boolean {
  for (let run = 1; run < starts.length; run++) {
    for (let row = starts[run - 1] + 1; row < starts[run]; row++) {
      if (cells[row * width + column] !== cells[(row - 1) * width + column]) return true;
    }
  }
  return false;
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

/** They lose the mass of the columns that are left out, which changes no lead. */
export function mergedBeliefs(merge: ColumnMerge | null, beliefs: Rows): Rows {
  return merge === null ? beliefs : movedMasses(beliefs, merge.groups, merge.firsts.length);
}

/** Beliefs over the original columns that merge to the given ones. */
export function unmergedBeliefs(merge: ColumnMerge | null, merged: Rows): Rows {
  return merge === null ? merged : movedMasses(merged, merge.firsts, merge.groups.length);
}

function movedMasses({ count, width, cells }: Rows, targets: Int32Array, newWidth: number): Rows {
  const moved = zeroRows(count, newWidth);
  for (let column = 0; column < width; column++) {
    const target = targets[column];
    if (target === LEFT_OUT) continue;
    for (let row = 0; row < count; row++) moved.cells[row * newWidth + target] += cells[row * width + column];
  }
  return moved;
}
