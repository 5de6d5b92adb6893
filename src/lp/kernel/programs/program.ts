import { KIND_COUNT, TOTAL } from '../../row-kinds';
import { outOfRange } from '../host';
import { Floats, Ints, none } from '../memory';
import { Point } from './point';

export const NO_ROW = -1;

/** Beyond these, differences and reciprocals overflow. */
export const SMALLEST_SCALE = 1e-290;
const LARGEST_SCALE = 1e300;

export function rowName(kind: i32, index: i32): i32 {
  return KIND_COUNT * index + kind;
}

export function kindOf(row: i32): i32 {
  return <u32>row % KIND_COUNT;
}

export function indexOf(row: i32): i32 {
  return <u32>row / KIND_COUNT;
}

/**
 * The form that all our LPs share: maximise d over x ≥ 0, which is one or two beliefs side by side, subject to margins,
 * floors and equations. Rows are written out only when a solver asks for them.
 */
export abstract class Program {
  beliefCount: i32 = 1;
  /** The columns of one belief. */
  width: i32 = 0;
  /** Whether some columns are inner flows, which are at most 1 and no part of the total. */
  hasFlows: bool = false;
  /** By column of a belief, and negative for an inner flow. */
  blocks: Ints = none<i32>();
  /** About the largest coefficient of a margin. Solvers see margins divided by it. */
  scale: f64 = 1;
  inverseScale: f64 = 1;
  /** The margin to start from. */
  firstRow: i32 = 0;
  /** At least as many as there are, without the totals. */
  rowCount: i32 = 0;
  /** The least margin at the last point that violated no row. */
  leastMargin: f64 = 0;
  /**
   * Programs of one family differ only in a term that is added to all margins, and in which margins they have, so one
   * can start from another's basis. 0 is no family.
   */
  family: i64 = 0;

  /** Writes the names of all rows but the totals, and gives their number. */
  abstract listRows(names: Ints): i32;
  abstract hasMargin(row: i32): bool;
  /** A floor or an equation that the point misses, or a margin that is at most `level` there, or else NO_ROW. */
  abstract violatedRow(point: Point, level: f64): i32;
  protected abstract writeOwnRow(row: i32, cells: Floats): void;

  @inline
  get columnCount(): i32 {
    return this.beliefCount * this.width;
  }

  @inline
  isFlow(column: i32): bool {
    return this.hasFlows && this.blocks[column] < 0;
  }

  /** Writes the coefficients, each about 1 at most, and after them the constant. */
  writeRow(row: i32, cells: Floats): void {
    if (kindOf(row) == TOTAL) this.writeTotal(indexOf(row), cells);
    else this.writeOwnRow(row, cells);
  }

  protected setScale(largest: f64): void {
    if (!(largest <= LARGEST_SCALE)) outOfRange();
    this.scale = max(largest, SMALLEST_SCALE);
    this.inverseScale = 1 / this.scale;
  }

  private writeTotal(belief: i32, cells: Floats): void {
    const width = this.width;
    for (let side = 0; side < this.beliefCount; side++, cells = cells.from(width)) {
      for (let column = 0; column < width; column++) cells[column] = side == belief && !this.isFlow(column) ? 1 : 0;
    }
    cells[0] = -1;
  }
}
