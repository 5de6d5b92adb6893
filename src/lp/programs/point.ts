import { HeapArray } from '../simd/loops.ts';

/** The non-zero coordinates of a point, in the heap. */
export class Point {
  size = 0;
  readonly columns = new HeapArray(Int32Array);
  readonly masses = new HeapArray(Float64Array);

  clear(capacity: number): void {
    this.size = 0;
    this.columns.reserve(capacity);
    this.masses.reserve(capacity);
  }

  add(column: number, mass: number): void {
    this.columns.view[this.size] = column;
    this.masses.view[this.size++] = mass;
  }

  /** Takes the positive coordinates. */
  load(dense: Float64Array): void {
    this.clear(dense.length);
    for (let column = 0; column < dense.length; column++) if (dense[column] > 0) this.add(column, dense[column]);
  }

  dot(row: Float64Array): number {
    const columns = this.columns.view;
    const masses = this.masses.view;
    let sum = 0;
    for (let entry = 0; entry < this.size; entry++) sum += masses[entry] * row[columns[entry]];
    return sum;
  }

  slice(first: number, length: number): Float64Array {
    const dense = new Float64Array(length);
    for (let entry = 0; entry < this.size; entry++) {
      const column = this.columns.view[entry] - first;
      if (column >= 0 && column < length) dense[column] = this.masses.view[entry];
    }
    return dense;
  }
}
