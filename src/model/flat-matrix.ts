import { checkDeadline, type Deadline } from '../support/deadline.ts';
import { assignIndex, type Numbering, valueAt } from './flat-numbering.ts';
import type { Conditional, Distribution } from './model.ts';
import type { Slot } from './slot.ts';
import { lookUp, slotsOf } from './table.ts';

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

/** A column variable, with the other column variables that it reads. */
interface Factor {
  readonly variable: number;
  readonly conditional: Conditional | null;
  readonly parents: readonly number[];
}

/** Entries between two looks at the clock. */
const CLOCK_INTERVAL = 1 << 14;

/** Multiplies a network out, one row at a time. */
export class RowExpander {
  private readonly network: MatrixNetwork;
  private readonly factors: readonly Factor[];
  private readonly assignment: Int32Array;
  private readonly deadline: Deadline;
  private sinceClock = 0;
  private length = 0;
  private columns: number[] = [];
  private values: number[] = [];
  private spareColumns: number[] = [];
  private spareValues: number[] = [];

  constructor(network: MatrixNetwork, assignment: Int32Array, deadline: Deadline) {
    const { order, conditionals, columns } = network;
    const varying = order.filter((variable) => columns.numbering.sizes[variable] > 1);
    this.factors = varying.map((variable) => {
      const conditional = conditionals[variable];
      const slots = conditional === null ? [] : slotsOf(conditional);
      return { variable, conditional, parents: varying.filter((other) => slots.includes(columns.slotOf(other))) };
    });
    this.network = network;
    this.assignment = assignment;
    this.deadline = deadline;
  }

  /** The matrix's entries, or some number above `limit` as soon as there are more. It stores none. */
  countEntries(limit: number): number {
    const independent = this.factors.every(({ parents }) => parents.length === 0);
    let count = 0;
    for (let row = 0; row < this.network.rows.numbering.count && count <= limit; row++) {
      this.enter(row);
      count += independent ? this.productLength() : this.expand(row);
    }
    return count;
  }

  toMatrix(entryCount: number): SparseMatrix {
    const rowCount = this.network.rows.numbering.count;
    const starts = new Int32Array(rowCount + 1);
    const columns = new Int32Array(entryCount);
    const values = new Float64Array(entryCount);
    const valueOf = new Float64Array(this.network.columns.numbering.count);
    for (let row = 0; row < rowCount; row++) {
      this.enter(row);
      const start = starts[row];
      const end = (starts[row + 1] = start + this.expand(row));
      let ascending = true;
      for (let at = start; at < end; at++) {
        columns[at] = this.columns[at - start];
        values[at] = this.values[at - start];
        if (at > start && columns[at] < columns[at - 1]) ascending = false;
      }
      if (ascending) continue;
      for (let at = start; at < end; at++) valueOf[columns[at]] = values[at];
      columns.subarray(start, end).sort();
      for (let at = start; at < end; at++) values[at] = valueOf[columns[at]];
    }
    return { starts, columns, values };
  }

  private enter(row: number): void {
    assignIndex(this.network.rows.numbering, row, this.assignment, this.network.rows.slotOf);
    if ((this.sinceClock += 1 + this.length) < CLOCK_INTERVAL) return;
    this.sinceClock = 0;
    checkDeadline(this.deadline);
  }

  private productLength(): number {
    let length = 1;
    for (const { conditional } of this.factors) {
      if (conditional !== null) length *= lookUp(conditional, this.assignment).values.length;
    }
    return length;
  }

  private expand(row: number): number {
    const { rows, columns } = this.network;
    this.length = 1;
    this.columns[0] = 0;
    this.values[0] = 1;
    for (const { variable, conditional } of this.factors) {
      if (conditional !== null) continue;
      this.columns[0] += valueAt(rows.numbering, row, variable) * columns.numbering.strides[variable];
    }
    for (const factor of this.factors) {
      if (factor.conditional !== null) this.multiplyBy(factor, factor.conditional);
    }
    return this.length;
  }

  private multiplyBy({ variable, parents }: Factor, conditional: Conditional): void {
    const { numbering, slotOf } = this.network.columns;
    const { columns, values, spareColumns, spareValues, assignment } = this;
    const stride = numbering.strides[variable];
    let distribution: Distribution | undefined;
    let length = 0;
    for (let at = 0; at < this.length; at++) {
      if (distribution === undefined || parents.length > 0) {
        for (const parent of parents) assignment[slotOf(parent)] = valueAt(numbering, columns[at], parent);
        distribution = lookUp(conditional, assignment);
      }
      for (let branch = 0; branch < distribution.values.length; branch++, length++) {
        spareColumns[length] = columns[at] + distribution.values[branch] * stride;
        spareValues[length] = values[at] * distribution.probabilities[branch];
      }
    }
    this.length = length;
    this.columns = spareColumns;
    this.values = spareValues;
    this.spareColumns = columns;
    this.spareValues = values;
  }
}
