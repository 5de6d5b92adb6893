import type { Address, Machine } from './machine.ts';

export const ALL_LANES = -1;

/** Sparse vectors of up to `room` entries, as the kernel reads them. An entry is a row and a coefficient. */
export class SparseVectors {
  readonly counts: Int32Array;
  private readonly machine: Machine;
  private readonly room: number;
  private readonly coefficients: Float32Array;
  private readonly rows: Int32Array;

  constructor(machine: Machine, count: number, room: number) {
    this.machine = machine;
    this.room = room;
    this.counts = machine.integers(new Int32Array(count));
    this.coefficients = machine.floats(2 * room * count);
    this.rows = new Int32Array(this.coefficients.buffer, this.coefficients.byteOffset, this.coefficients.length);
  }

  address(vector: number): Address {
    return this.rows.byteOffset + 8 * this.room * vector;
  }

  /** Replaces one vector for each lane, from `first` on. The sources come from `LaneProgram.sources`. */
  gather(first: number, sources: Int32Array, lanes: number): void {
    const counts = this.counts.byteOffset + 4 * first;
    this.machine.kernel.gather(this.address(first), 8 * this.room, counts, sources.byteOffset, sources.length, lanes);
  }

  push(vector: number, row: number, coefficient: number): void {
    const at = 2 * (this.room * vector + this.counts[vector]++);
    this.rows[at] = row;
    this.coefficients[at + 1] = coefficient;
  }

  row(vector: number, entry: number): number {
    return this.rows[2 * (this.room * vector + entry)];
  }

  coefficient(vector: number, entry: number): number {
    return this.coefficients[2 * (this.room * vector + entry) + 1];
  }
}
