import { EQUATION, type Family, FLOOR, kindOf, MARGIN, type Program, writeRow } from '../programs/program.ts';
import { HeapArray, loops } from '../simd/loops.ts';

/** The most cells of the tableau, and again of its rows. A program that outgrows it goes to the fallback. */
const MAX_CELLS = 2 ** 24;

/**
 * A simplex tableau over the rows that are tight and the columns that were asked for. Each line gives a basic variable
 * (line 0: d) as a constant (position 0) plus multiples of the nonbasic ones. A nonbasic variable is labelled by its
 * column, or by ~slot if it is the slack of the row stored in that slot. A row whose slack turns basic is forgotten, so
 * the height never exceeds the point's support.
 */
export class Tableau {
  height = 0;
  width = 0;
  stride = 0;
  columnCount = 0;
  readonly cells = new HeapArray(Float64Array);
  readonly basic = new HeapArray(Int32Array);
  readonly nonbasic = new HeapArray(Int32Array);
  /** By position: 1 if the variable may rise above 0, and 0 for the constant and the slacks of equations. */
  readonly free = new HeapArray(Float64Array);
  /** By slot, as the program wrote it: the coefficients, the constant and d's coefficient. */
  readonly rows = new HeapArray(Float64Array);
  readonly rowNames = new HeapArray(Int32Array);
  /** The slot of the row that is written out below the last line. */
  pending = 0;
  private readonly spareSlots = new HeapArray(Int32Array);
  private spareCount = 0;
  private slotCount = 0;
  private maxHeight = 0;

  /** Starts with all of `columns` at 0, and d equal to one margin. Null stands for all columns. */
  reset(program: Program, margin: number, columns: readonly number[] | null): void {
    this.reserve(program);
    const nonbasic = this.nonbasic.view;
    const free = this.free.view;
    const count = columns?.length ?? this.columnCount;
    for (let entry = 0; entry < count; entry++) {
      nonbasic[2 + entry] = columns === null ? entry : columns[entry];
      free[2 + entry] = 1;
    }
    this.width = 2 + count;
    this.height = this.spareCount = this.pending = 0;
    this.slotCount = 1;
    nonbasic[0] = this.columnCount;
    nonbasic[1] = ~0;
    free[0] = free[this.width] = 0;
    free[1] = 1;
    this.append(program, margin);
    this.cells.view[1] = -1;
    this.basic.view[this.height++] = this.columnCount + 1;
    this.pending = this.slotCount++;
  }

  isFull(): boolean {
    return this.height >= this.maxHeight;
  }

  /** Writes a row below the last line. It joins the tableau only with a pivot on that line. */
  append(program: Program, row: number): void {
    const { stride, pending } = this;
    const rows = this.rows.view;
    const start = pending * stride;
    writeRow(program, row, rows, start);
    rows[start + this.columnCount + 1] = kindOf(row) === MARGIN ? -1 : 0;
    this.rowNames.view[pending] = row;
    this.express(this.rows.address + 8 * start);
  }

  /** Writes any row of the heap below the last line, in terms of the nonbasic variables. */
  express(rowAt: number): void {
    const { cells, stride, width, height, basic, nonbasic } = this;
    loops.express(cells.address, stride, width, height, basic.address, nonbasic.address, rowAt);
  }

  /** Exchanges the variable of a line, which may be the appended one, with a nonbasic one. */
  pivot(line: number, position: number): void {
    const basic = this.basic.view;
    const entering = this.nonbasic.view[position];
    const appended = line === this.height;
    loops.pivot(this.cells.address, this.stride, this.width, this.height, line, position);
    this.nonbasic.view[position] = appended ? ~this.pending : basic[line];
    this.free.view[position] = appended && kindOf(this.rowNames.view[this.pending]) >= EQUATION ? 0 : 1;
    if (entering >= 0) basic[line] = entering;
    else this.spareSlots.view[this.spareCount++] = ~entering;
    if (appended) {
      if (entering >= 0) this.height++;
      this.pending = this.spareCount > 0 ? this.spareSlots.view[--this.spareCount] : this.slotCount++;
    } else if (entering < 0) {
      basic[line] = basic[--this.height];
      loops.copyLine(this.cells.address, this.stride, this.width, this.height, line);
    }
  }

  /** Keeps the basis for the next program of a family. False if one of its tight margins is gone. */
  carryOver(program: Program, family: Family): boolean {
    const { stride, width, height, columnCount } = this;
    const nonbasic = this.nonbasic.view;
    const rows = this.rows.view;
    const shift = this.pending * stride;
    let isFirst = true;
    for (let position = 1; position < width; position++) {
      const slot = ~nonbasic[position];
      const row = slot < 0 ? FLOOR : this.rowNames.view[slot];
      if (kindOf(row) !== MARGIN) continue;
      if (!family.hasMargin(row)) return false;
      const start = slot * stride;
      if (isFirst) for (let column = 0; column < columnCount; column++) rows[shift + column] = rows[start + column];
      program.writeRow(row, rows, start);
      if (isFirst) for (let column = 0; column < columnCount; column++) rows[shift + column] -= rows[start + column];
      isFirst = false;
    }
    rows[shift + columnCount] = rows[shift + columnCount + 1] = 0;
    const { address } = this.cells;
    this.express(this.rows.address + 8 * shift);
    loops.addMultiple(address, -1, address + 8 * height * stride, width);
    return true;
  }

  /** Brings in a column, at 0. It acts on the basic variables only through the tight rows. */
  addColumn(column: number): void {
    const { stride, height } = this;
    const cells = this.cells.view;
    const added = this.width++;
    for (let start = 0; start < height * stride; start += stride) cells[start + added] = cells[start + added + 1] = 0;
    for (let position = 1; position < added; position++) {
      const label = this.nonbasic.view[position];
      const coefficient = label < 0 ? this.rows.view[~label * stride + column] : 0;
      if (coefficient === 0) continue;
      for (let start = 0; start < height * stride; start += stride) {
        cells[start + added] -= coefficient * cells[start + position];
      }
    }
    this.nonbasic.view[added] = column;
    this.free.view[added] = 1;
    this.free.view[added + 1] = 0;
  }

  private reserve({ beliefCount, width, rowCount }: Program): void {
    this.columnCount = beliefCount * width;
    this.stride = (this.columnCount + 4) & ~1;
    const mostLines = Math.max(8, Math.floor(MAX_CELLS / this.stride));
    this.maxHeight = Math.min(this.columnCount + 2, rowCount + beliefCount + 2, mostLines);
    const lines = this.maxHeight + 2;
    this.cells.reserve(lines * this.stride);
    this.rows.reserve(lines * this.stride);
    this.basic.reserve(lines);
    this.rowNames.reserve(lines);
    this.spareSlots.reserve(lines);
    this.nonbasic.reserve(this.stride);
    this.free.reserve(this.stride);
  }
}
