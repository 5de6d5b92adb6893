import type { SparseMatrix } from '../../model/flat-matrix.ts';

export const BYTES_PER_ENTRY = 12;

/** Collects a matrix row by row. */
export class MatrixBuilder {
  private readonly starts = [0];
  private readonly columns: number[] = [];
  private readonly entries: number[] = [];

  add(column: number, entry: number): void {
    this.columns.push(column);
    this.entries.push(entry);
  }

  endRow(): void {
    this.starts.push(this.columns.length);
  }

  build(): SparseMatrix {
    return {
      starts: Int32Array.from(this.starts),
      columns: Int32Array.from(this.columns),
      values: Float64Array.from(this.entries),
    };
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
