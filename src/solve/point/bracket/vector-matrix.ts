import { LANES } from '../layout.ts';
import type { Address } from '../memory/heap.ts';
import type { Machine } from '../memory/machine.ts';

/** The places of the record's fields. */
const [COUNT, GROUPS, VECTORS] = [1, 2, 3];

/** Vectors over hidden states, laid out to find the best at a belief. It holds copies, and does not own the vectors. */
export class VectorMatrix {
  readonly address: Address;
  count = 0;
  private readonly size: number;
  private readonly machine: Machine;
  private readonly groups: Address[] = [];
  private capacity = 0;

  constructor(size: number, machine: Machine) {
    this.size = size;
    this.machine = machine;
    this.address = machine.heap.record([size, 0, 0, 0]);
  }

  append(values: Address): number {
    const { heap } = this.machine;
    if (this.count === this.capacity) this.widen();
    // A single vector needs no copy, and many cells never get a second.
    if (this.count > 0 && this.count >= LANES * this.groups.length) {
      const group = heap.zeros(this.groupBytes);
      heap.i32[(this.field(GROUPS) >> 2) + this.groups.length] = group;
      if (this.groups.push(group) === 1) this.refresh(0);
    }
    heap.i32[(this.address >> 2) + COUNT] = ++this.count;
    this.place(this.count - 1, values);
    return this.count - 1;
  }

  /** Takes up a change of the column's vector. */
  refresh(column: number): void {
    if (this.groups.length > 0) this.machine.kernel.copyColumn(this.address, column);
  }

  /** The last column takes its place. */
  remove(column: number): void {
    const { heap } = this.machine;
    heap.i32[(this.address >> 2) + COUNT] = --this.count;
    if (column < this.count) this.place(column, heap.i32[(this.field(VECTORS) >> 2) + this.count]);
    if (this.count <= LANES * (this.groups.length - 1)) heap.free(this.groups.pop()!, this.groupBytes);
  }

  /** The first of the best columns. `valueOfBest` of the kernel then gives its value. */
  bestAt(belief: Address): number {
    return this.machine.kernel.bestColumn(this.address, belief, true);
  }

  free(): void {
    for (const group of this.groups) this.machine.heap.free(group, this.groupBytes);
    this.freeLists();
    this.machine.heap.free(this.address, 16);
  }

  private get groupBytes(): number {
    return 4 * LANES * this.size;
  }

  private field(place: number): Address {
    return this.machine.heap.i32[(this.address >> 2) + place];
  }

  private place(column: number, values: Address): void {
    this.machine.heap.i32[(this.field(VECTORS) >> 2) + column] = values;
    this.refresh(column);
  }

  private widen(): void {
    const { heap } = this.machine;
    const capacity = Math.max(LANES, 2 * this.capacity);
    const [groups, vectors] = [heap.allocate((4 * capacity) / LANES), heap.allocate(4 * capacity)];
    heap.i32.set(this.groups, groups >> 2);
    heap.i32.set(heap.integers(this.field(VECTORS), this.count), vectors >> 2);
    this.freeLists();
    heap.i32.set([groups, vectors], (this.address >> 2) + GROUPS);
    this.machine.need('columns', (this.capacity = capacity));
  }

  private freeLists(): void {
    if (this.capacity === 0) return;
    this.machine.heap.free(this.field(GROUPS), (4 * this.capacity) / LANES);
    this.machine.heap.free(this.field(VECTORS), 4 * this.capacity);
  }
}
