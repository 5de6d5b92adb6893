import type { SparseMatrix } from '../model/flat-matrix.ts';

export const BYTES_PER_ENTRY = 12;
const FIRST_CAPACITY = 8;
/** The first rows can mislead, so one guess at the size multiplies the room by at most this. */
const MAX_GROWTH = 32;

/** Collects a matrix row by row. */
export class MatrixBuilder {
  private readonly starts = [0];
  columns = new Int32Array(FIRST_CAPACITY);
  entries = new Float64Array(FIRST_CAPACITY);
  private count = 0;
  private readonly rows: number;

  /** Given the rows to come, it grows straight to the size that the first ones suggest. */
  constructor(rows = 0) {
    this.rows = rows;
  }

  add(column: number, entry: number): void {
    const at = this.extend(1);
    this.columns[at] = column;
    this.entries[at] = entry;
  }

  /** Adds places to the row for the caller to fill, and gives the first. */
  extend(places: number): number {
    if (this.count + places > this.columns.length) this.grow(this.count + places);
    return (this.count += places) - places;
  }

  endRow(): void {
    this.starts.push(this.count);
  }

  build(): SparseMatrix {
    const { starts, columns, entries, count } = this;
    const cut = count === columns.length ? 'subarray' : 'slice';
    return { starts: Int32Array.from(starts), columns: columns[cut](0, count), values: entries[cut](0, count) };
  }

  private grow(needed: number): void {
    const { starts, rows } = this;
    const suggested = Math.ceil((starts.at(-1)! * rows) / Math.max(1, starts.length - 1));
    const capacity = suggested > 1.1 * needed ? Math.min(suggested, MAX_GROWTH * needed) : 2 * needed;
    const [columns, entries] = [new Int32Array(capacity), new Float64Array(capacity)];
    columns.set(this.columns);
    entries.set(this.entries);
    [this.columns, this.entries] = [columns, entries];
  }
}

export function multiply({ starts, columns, values }: SparseMatrix, vector: Float64Array): Float64Array {
  const product = new Float64Array(starts.length - 1);
  for (let row = 0; row < product.length; row++) {
    let sum = 0;
    for (let at = starts[row]; at < starts[row + 1]; at++) sum += values[at] * vector[columns[at]];
    product[row] = sum;
  }
  return product;
}
