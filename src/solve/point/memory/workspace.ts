// One thread's scratch space for the kernel, and the leaves that an expansion puts there.

import { BLOCK_BITS, LEAF_BYTES, PARTS } from '../layout.ts';
import type { Address, Heap } from './heap.ts';

/** The arrays of the kernel's `Workspace`, by their place in it, each with the bytes of one item. */
const ARRAYS = {
  dense: [0, 8],
  touched: [1, 1],
  arrivals: [2, 8],
  layer: [3, 8],
  otherLayer: [4, 8],
  states: [6, 4],
  weights: [7, 8],
  predictions: [8, LEAF_BYTES],
  leaves: [9, LEAF_BYTES],
  shape: [11, 4],
  perLeaf: [12, 4],
  scanOffsets: [13, 4],
  scanWeights: [14, 4],
  scores: [15, 4],
  sums: [16, 8],
  steps: [17, 4],
  stepValues: [18, 8],
} as const;
const ENTRY_CAPACITY = 5;
const LEAF_CAPACITY = 10;
const FIELD_COUNT = 19;
/** Loops may run a little past the end. */
const SLACK = 16;

/** The most of each thing that a call of the kernel can meet. */
export interface Needs {
  /** Hidden states of a cell, or arrivals of a transition. */
  states: number;
  /** Arrivals, times one more than the depth of the tree of what is seen. */
  arrivalValues: number;
  layer: number;
  entries: number;
  branches: number;
  leaves: number;
  columns: number;
  actions: number;
}

export class Workspace {
  readonly address: Address;
  private readonly heap: Heap;
  private readonly lengths = new Map<keyof typeof ARRAYS, number>();
  // Where the arrays are that JavaScript reads and writes too.
  private leaves = 0;
  private shape = 0;
  private perLeaf = 0;
  private steps = 0;
  private stepValues = 0;
  sums: Address = 0;

  constructor(heap: Heap) {
    this.heap = heap;
    this.address = heap.zeros(4 * FIELD_COUNT);
  }

  /** Arrays that are outgrown are not freed, since the kernel may still hold a prediction in them. */
  provide({ states, arrivalValues, layer, entries, branches, leaves, columns, actions }: Needs): void {
    for (const name of ['dense', 'scanOffsets', 'scanWeights'] as const) this.reserve(name, states);
    this.reserve('touched', states >> BLOCK_BITS);
    this.reserve('arrivals', arrivalValues);
    this.reserve('layer', layer);
    this.reserve('otherLayer', layer);
    this.reserve('states', entries);
    this.reserve('weights', entries);
    this.reserve('predictions', branches);
    this.reserve('scores', PARTS * columns);
    this.sums = this.reserve('sums', (2 + PARTS) * (actions + 1));
    this.steps = this.reserve('steps', actions) >> 2;
    this.stepValues = this.reserve('stepValues', actions) >> 3;
    this.leaves = this.reserve('leaves', leaves);
    this.shape = this.reserve('shape', 2 * leaves) >> 2;
    this.perLeaf = this.reserve('perLeaf', leaves) >> 2;
    this.heap.i32[(this.address >> 2) + ENTRY_CAPACITY] = entries;
    this.heap.i32[(this.address >> 2) + LEAF_CAPACITY] = leaves;
  }

  private reserve(name: keyof typeof ARRAYS, length: number): Address {
    const [place, itemBytes] = ARRAYS[name];
    const had = this.lengths.get(name) ?? -1;
    if (length > had) {
      this.lengths.set(name, Math.max(length, 2 * had));
      const array = this.heap.zeros(itemBytes * (this.lengths.get(name)! + SLACK));
      this.heap.i32[(this.address >> 2) + place] = array;
    }
    return this.heap.i32[(this.address >> 2) + place];
  }

  readShape(length: number): number[] {
    const shape: number[] = [];
    for (let at = 0; at < length; at++) shape.push(this.heap.i32[this.shape + at]);
    return shape;
  }

  writeShape(shape: readonly number[]): void {
    const { i32 } = this.heap;
    for (let at = 0; at < shape.length; at++) i32[this.shape + at] = shape[at];
  }

  /** For `pull`: the vector that follows a leaf. */
  setSuccessor(leaf: number, values: Address): void {
    this.heap.i32[this.perLeaf + leaf] = values;
  }

  /** For `pull`: a root that is not split, whatever is seen there. */
  setBranchSuccessor(branch: number, values: Address): void {
    this.heap.i32[this.shape + branch] = 0;
    this.setSuccessor(branch, values);
  }

  /** For `planEstimates` and `actionUppers`. */
  setSteps(steps: readonly { readonly address: Address }[]): void {
    for (let at = 0; at < steps.length; at++) this.heap.i32[this.steps + at] = steps[at].address;
  }

  valueOfStep(place: number): number {
    return this.heap.f64[this.stepValues + place];
  }

  /** It is a belief, and lasts until the next expansion. */
  leaf(index: number): Address {
    return this.leaves + LEAF_BYTES * index;
  }
}

/** The places of the whole numbers in the kernel's `Belief` and `Leaf`. */
export const WHOLE = {
  count: 0,
  states: 1,
  weights: 2,
  serial: 3,
  branch: 6,
  visible: 7,
  outcome: 8,
  isLumped: 9,
  column: 10,
};
/** Those of their real numbers. */
export const REAL = { mass: 2, lower: 6, upper: 7 };
export const BELIEF_BYTES = 24;
