import { assignIndex, numberingBySizes, valueAt } from '../../model/flat-numbering.ts';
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
  const cells = numberingBySizes(sizes, variables);
  const assignment = new Int32Array(currentSlot(sizes.length));
  const blocks = new Int32Array(cells.count).map((_, cell) => {
    assignIndex(cells, cell, assignment, currentSlot);
    return lookUp(partition, assignment);
  });
  return { blocks, valueAt: (cell, variable) => valueAt(cells, cell, variable) };
}
