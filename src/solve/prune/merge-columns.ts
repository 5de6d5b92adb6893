// Blocks that no vector of a set tells apart are one column to its LPs.

/** Fewer columns are not worth the copies. */
const MIN_WIDTH = 17;
const MAX_SHARE_LEFT = 0.8;

export interface ColumnMerge {
  /** By merged column, the first of the original ones. */
  readonly firsts: readonly number[];
  /** By original column, the merged one. */
  readonly groups: Int32Array;
}

/** Null if merging would gain little. */
export function findColumnMerge(vectors: readonly Float64Array[]): ColumnMerge | null {
  if (vectors.length < 2 || vectors[0].length < MIN_WIDTH) return null;
  const hashes = columnHashes(vectors);
  const byHash = new Map<number, number>();
  for (let column = hashes.length - 1; column >= 0; column--) byHash.set(hashes[column], column);
  if (byHash.size > MAX_SHARE_LEFT * hashes.length) return null;

  const twins = Int32Array.from(hashes, (hash) => byHash.get(hash)!);
  // Columns that differ far below their size can share a hash.
  for (const vector of vectors) {
    for (let column = 0; column < twins.length; column++) {
      if (vector[column] !== vector[twins[column]]) twins[column] = column;
    }
  }
  const firsts: number[] = [];
  const groups = new Int32Array(twins.length);
  twins.forEach((twin, column) => (groups[column] = twin === column ? firsts.push(column) - 1 : groups[twin]));
  return { firsts, groups };
}

function columnHashes(vectors: readonly Float64Array[]): Float64Array {
  const hashes = new Float64Array(vectors[0].length);
  vectors.forEach((vector, index) => {
    const weight = Math.sqrt(index + Math.PI);
    for (let column = 0; column < hashes.length; column++) hashes[column] += weight * vector[column];
  });
  return hashes;
}

export function mergedVectors(merge: ColumnMerge | null, vectors: readonly Float64Array[]): readonly Float64Array[] {
  if (merge === null) return vectors;
  const { firsts } = merge;
  return vectors.map((vector) => {
    const merged = new Float64Array(firsts.length);
    for (let column = 0; column < merged.length; column++) merged[column] = vector[firsts[column]];
    return merged;
  });
}

export function mergedBelief(merge: ColumnMerge | null, belief: Float64Array | null): Float64Array | null {
  if (merge === null || belief === null) return belief;
  const merged = new Float64Array(merge.firsts.length);
  for (let column = 0; column < belief.length; column++) merged[merge.groups[column]] += belief[column];
  return merged;
}

/** A belief over the original columns that merges to the given one. */
export function unmergedBelief(merge: ColumnMerge | null, merged: Float64Array | null): Float64Array | null {
  if (merge === null || merged === null) return merged;
  const belief = new Float64Array(merge.groups.length);
  for (let column = 0; column < merged.length; column++) belief[merge.firsts[column]] = merged[column];
  return belief;
}
