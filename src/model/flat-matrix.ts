import { checkDeadline, type Deadline } from '../support/deadline.ts';
import { assignIndex, type Numbering } from './flat-numbering.ts';
import { RowExpander } from './flat-row.ts';
import type { Conditional } from './model.ts';
import type { Slot } from './slot.ts';

/** Row r holds the entries from `starts[r]` up to `starts[r + 1]`, with ascending columns. */
export interface SparseMatrix {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** One side of a matrix: the joint values of some variables, and the slots by which tables read them. */
export interface Axis {
  readonly numbering: Numbering;
  readonly slotOf: (variable: number) => Slot;
}

/** A network that gives a distribution over columns for each row. */
export interface MatrixNetwork {
  readonly rows: Axis;
  readonly columns: Axis;
  /** The column variables, parents first. */
  readonly order: readonly number[];
  /** By column variable. With null, it keeps the value that it has in the row. */
  readonly conditionals: readonly (Conditional | null)[];
}

/** Entries between two looks at the clock. */
const CLOCK_INTERVAL = 1 << 14;

/** Multiplies a network out, for every row. */
export class MatrixExpander {
  private readonly network: MatrixNetwork;
  private readonly expander: RowExpander;
  private readonly assignment: Int32Array;
  private readonly deadline: Deadline;
  private sinceClock = 0;

  constructor(network: MatrixNetwork, assignment: Int32Array, deadline: Deadline) {
    const { order, conditionals, columns } = network;
    this.expander = new RowExpander({ coding: [columns.numbering], slotOf: columns.slotOf, order, conditionals });
    this.network = network;
    this.assignment = assignment;
    this.deadline = deadline;
  }

  /** The matrix's entries, or some number above `limit` as soon as there are more. It stores none. */
  countEntries(limit: number): number {
    let count = 0;
    for (let row = 0; row < this.network.rows.numbering.count && count <= limit; row++) count += this.expand(row);
    return count;
  }

  toMatrix(entryCount: number): SparseMatrix {
    const rowCount = this.network.rows.numbering.count;
    const starts = new Int32Array(rowCount + 1);
    const columns = new Int32Array(entryCount);
    const values = new Float64Array(entryCount);
    const valueOf = new Float64Array(this.network.columns.numbering.count);
    for (let row = 0; row < rowCount; row++) {
      const start = starts[row];
      const end = (starts[row + 1] = start + this.expand(row));
      const { codes, probabilities } = this.expander.row;
      let ascending = true;
      for (let at = start; at < end; at++) {
        columns[at] = codes[at - start];
        values[at] = probabilities[at - start];
        if (at > start && columns[at] < columns[at - 1]) ascending = false;
      }
      if (ascending) continue;
      for (let at = start; at < end; at++) valueOf[columns[at]] = values[at];
      columns.subarray(start, end).sort();
      for (let at = start; at < end; at++) values[at] = valueOf[columns[at]];
    }
    return { starts, columns, values };
  }

  private expand(row: number): number {
    assignIndex(this.network.rows.numbering, row, this.assignment, this.network.rows.slotOf);
    const count = this.expander.expand(this.assignment, Infinity);
    if ((this.sinceClock += count) < CLOCK_INTERVAL) return count;
    this.sinceClock = 0;
    checkDeadline(this.deadline);
    return count;
  }
}
