import type { SparseMatrix } from '../../../model/flat-matrix.ts';
import type { Address, Heap } from '../memory/heap.ts';
import type { Machine } from '../memory/machine.ts';
import type { Sight } from './listing.ts';
import type { Passes } from './passes.ts';

/** The arrivals of a transition that have one sight. */
export interface Branch {
  readonly sight: number;
  readonly first: number;
}

/** From the states of one group to the arrivals of some sights, under one motion. */
export interface Transition {
  readonly address: Address;
  readonly branches: readonly Branch[];
  readonly arrivalCount: number;
  readonly hasPasses: boolean;
  /** Of one push or pull, for a dense belief. */
  readonly work: number;
}

export interface TransitionParts {
  readonly size: number;
  readonly arrivalCount: number;
  readonly branches: readonly Branch[];
  /** With neither, each state stays as it is. */
  readonly matrix?: SparseMatrix;
  readonly passes?: Passes;
}

const TRANSITION_BYTES = 200;
const BRANCH_BYTES = 50;

export function transitionOf(parts: TransitionParts, sights: readonly Sight[], machine: Machine): Transition {
  const { size, arrivalCount, branches, matrix, passes } = parts;
  const { heap } = machine;
  const records = branches.map(({ sight, first }) =>
    heap.record([first, sights[sight].size, sights[sight].visible, sights[sight].hiddenOf]),
  );
  const work = passes?.work ?? 2 * (matrix?.values.length ?? 0) + 2 * size;
  const address = heap.record([
    size,
    arrivalCount,
    matrix === undefined ? 0 : matrixRecord(heap, matrix),
    passes?.count ?? 0,
    passes?.forward ?? 0,
    passes?.backward ?? 0,
    Math.min(work, 2 ** 30),
    branches.length,
    heap.record(records),
  ]);
  machine.objectBytes += TRANSITION_BYTES + BRANCH_BYTES * branches.length;
  for (const what of ['states', 'arrivalValues'] as const) machine.need(what, arrivalCount);
  for (const what of ['branches', 'leaves'] as const) machine.need(what, branches.length);
  return { address, branches, arrivalCount, hasPasses: passes !== undefined, work };
}

export function matrixRecord(heap: Heap, { starts, columns, values }: SparseMatrix): Address {
  return heap.constant([heap.constant(starts), heap.constant(columns), heap.constant(values)]);
}

/** The address of a sight's `hiddenOf`, given the member that each arrival becomes in a group of this size. */
export function hiddenOfRecord(heap: Heap, members: Int32Array, size: number): Address {
  return members.length === size && members.every((member, at) => member === at) ? 0 : heap.constant(members);
}
