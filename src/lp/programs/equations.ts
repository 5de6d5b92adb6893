import type { Equation, SparseRow, SwitchGeometry } from '../lp-engine.ts';
import { largestMagnitude, WITNESS_SLACK } from '../tolerances.ts';
import type { Point } from './point.ts';
import { NO_ROW } from './program.ts';

/**
 * The equations of a switch LP, each scaled to a largest coefficient of 1. They are numbered: the shared rows, the
 * balance of b, the balance of b'. It holds them by column too, since a point has few columns that are not 0.
 */
export class Equations {
  readonly count: number;
  private readonly width: number;
  private readonly sharedCount: number;
  private readonly balanceCount: number;
  private readonly rows: readonly SparseRow[];
  private readonly factors: number[];
  private readonly constants: number[];
  private readonly misses: number[];
  private readonly starts: Int32Array;
  private readonly entryRows: Int32Array;
  private readonly entryValues: Float64Array;

  constructor({ blocks, balance, shared }: SwitchGeometry) {
    const own: readonly Equation[] = balance ?? [];
    this.width = blocks.length;
    this.sharedCount = shared.length;
    this.balanceCount = own.length;
    this.count = shared.length + 2 * own.length;
    this.rows = [...shared, ...own];
    this.factors = this.rows.map(({ coefficients }) => 1 / (largestMagnitude([coefficients]) || 1));
    const constants = own.map(({ equals }, row) => -equals * this.factors[shared.length + row]);
    this.constants = [...shared.map(() => 0), ...constants, ...constants];
    this.misses = this.constants.map(() => 0.5);
    this.starts = new Int32Array(this.width + 1);
    for (const { columns } of this.rows)
      for (let entry = 0; entry < columns.length; entry++) this.starts[columns[entry]]++;
    for (let column = 0; column < this.width; column++) this.starts[column + 1] += this.starts[column];
    this.entryRows = new Int32Array(this.starts[this.width]);
    this.entryValues = new Float64Array(this.starts[this.width]);
    // Each column fills from its end, which leaves its start behind.
    this.rows.forEach(({ columns, coefficients }, row) => {
      for (let entry = 0; entry < columns.length; entry++) {
        const place = --this.starts[columns[entry]];
        this.entryRows[place] = row;
        this.entryValues[place] = coefficients[entry] * this.factors[row];
      }
    });
  }

  write(equation: number, cells: Float64Array, start: number): void {
    const { width } = this;
    for (let cell = start; cell < start + 2 * width; cell++) cells[cell] = 0;
    cells[start + 2 * width] = this.constants[equation];
    const isSecond = equation >= this.rows.length;
    const row = isSecond ? equation - this.balanceCount : equation;
    const { columns, coefficients } = this.rows[row];
    for (let entry = 0; entry < columns.length; entry++) {
      const coefficient = coefficients[entry] * this.factors[row];
      cells[start + columns[entry] + (isSecond ? width : 0)] += coefficient;
      if (row < this.sharedCount) cells[start + columns[entry] + width] -= coefficient;
    }
  }

  /** The equation that the point misses by most, or NO_ROW if it meets all. */
  mostMissed(point: Point): number {
    const { misses, starts, entryRows, entryValues, width, sharedCount } = this;
    for (let equation = 0; equation < this.count; equation++) misses[equation] = this.constants[equation];
    for (let entry = 0; entry < point.size; entry++) {
      const isSecond = point.columns.view[entry] >= width;
      const column = point.columns.view[entry] - (isSecond ? width : 0);
      const mass = point.masses.view[entry];
      for (let place = starts[column]; place < starts[column + 1]; place++) {
        const row = entryRows[place];
        if (!isSecond) misses[row] += mass * entryValues[place];
        else if (row < sharedCount) misses[row] -= mass * entryValues[place];
        else misses[row + this.balanceCount] += mass * entryValues[place];
      }
    }
    let worst = NO_ROW;
    let largest = WITNESS_SLACK;
    for (let equation = 0; equation < this.count; equation++) {
      if (Math.abs(misses[equation]) > largest) {
        largest = Math.abs(misses[equation]);
        worst = equation;
      }
    }
    return worst;
  }
}
