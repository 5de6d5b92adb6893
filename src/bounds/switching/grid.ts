import { currentSlot } from '../../model/slot.ts';
import { lookUp } from '../../model/table.ts';
import { jointValueCount, type ReducedSet } from './reduced-set.ts';

/** The most joint values that are listed. Beyond it, only the diagram is used. */
const MAX_GRID = 2 ** 16;

/** The joint values of a reduced set's variables, the last variable fastest. */
export interface Grid {
  /** By cell. */
  readonly blocks: Int32Array;
  valueAt(cell: number, variable: number): number;
}

export function hasGrid(reduced: ReducedSet): boolean {
  return jointValueCount(reduced, reduced.variables) <= MAX_GRID;
}

export function gridOf(reduced: ReducedSet): Grid {
  const { variables, sizes, partition } = reduced;
  const strides = new Int32Array(sizes.length);
  variables.forEach((variable, at) => (strides[variable] = jointValueCount(reduced, variables.slice(at + 1))));
  const valueAt = (cell: number, variable: number): number => Math.floor(cell / strides[variable]) % sizes[variable];
  const assignment = new Int32Array(currentSlot(sizes.length));
  const blocks = new Int32Array(jointValueCount(reduced, variables)).map((_, cell) => {
    for (const variable of variables) assignment[currentSlot(variable)] = valueAt(cell, variable);
    return lookUp(partition, assignment);
  });
  return { blocks, valueAt };
}
