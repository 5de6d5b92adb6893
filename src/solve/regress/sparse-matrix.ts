import type { SparseMatrix } from '../../model/flat-matrix.ts';

export const BYTES_PER_ENTRY = 12;
const FIRST_CAPACITY = 8;
const MAX_GROWTH = 32;

/** Collects a matrix row by row. */
export class MatrixBuilder {
  private readonly starts = [0];
  private columns = new Int32Array(FIRST_CAPACITY);
  private entries = new Float64Array(FIRST_CAPACITY);
  private count = 0;
  private readonly rows: number;

  /** Given the rows to come, it grows straight to the size that the first ones suggest. */
  constructor(rows = 0) {
    this.rows = rows;
  }

  add(column: number, entry: number): void {
    if (this.count === this.columns.length) this.grow();
    this.columns[this.count] = column;
    this.entries[this.count++] = entry;
  }

  endRow(): void {
    this.starts.push(this.count);
  }

  build(): SparseMatrix {
    const { starts, columns, entries, count } = this;
    const cut = count === columns.length ? 'subarray' : 'slice';
    return { starts: Int32Array.from(starts), columns: columns[cut](0, count), values: entries[cut](0, count) };
  }

  private grow(): void {
    const { starts, count, rows } = this;
    const suggested = Math.ceil((starts.at(-1)! * rows) / Math.max(1, starts.length - 1));
    const capacity = suggested > 1.1 * count ? Math.min(suggested, MAX_GROWTH * count) : 2 * count;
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
