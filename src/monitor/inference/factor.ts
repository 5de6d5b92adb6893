/** A random variable of a network: a model variable at one time, or a helper such as a diagram's node. */
export type Node = number;

/** What is known of a factor before its numbers are. */
export interface FactorShape {
  /** Distinct nodes. Cells are numbered with the last one fastest. */
  readonly scope: readonly Node[];
  /** About how many cells are not zero, where only those are stored. Null for a dense factor. */
  readonly entries: number | null;
}

export interface SparseCells {
  readonly cells: readonly number[];
  readonly values: readonly number[];
}

export type FactorData = Float64Array | SparseCells;

/** Up to this many cells, skipping zeros saves less than it costs. */
const DENSE_CELLS = 64;

export function cellCount(scope: readonly Node[], sizes: readonly number[]): number {
  return scope.reduce((count, node) => count * sizes[node], 1);
}

export function storesSparsely(cells: number): boolean {
  return cells > DENSE_CELLS;
}

/** In the form that `storesSparsely` prescribes for a factor of `total` cells. */
export function factorData(total: number, sparse: SparseCells): FactorData {
  if (storesSparsely(total)) return sparse;
  const dense = new Float64Array(total);
  sparse.cells.forEach((cell, at) => (dense[cell] = sparse.values[at]));
  return dense;
}

/** Rescales in place so that the numbers sum to 1, unless all are zero. */
export function normalize(weights: Float64Array, from = 0, to = weights.length): Float64Array {
  let total = 0;
  for (let at = from; at < to; at++) total += weights[at];
  if (total > 0) for (let at = from; at < to; at++) weights[at] /= total;
  return weights;
}
