import { HeapArray } from '../simd/loops.ts';
import { WITNESS_SLACK } from '../tolerances.ts';
import { Floors } from './floors.ts';
import type { Point } from './point.ts';
import { type Family, FLOOR, indexOf, kindOf, MARGIN, NO_ROW, type Program, rowName } from './program.ts';
import { RowPool } from './row-pool.ts';

const CACHE_SIZES = JSON.parse(process.env.RC ?? '[256,24]');

/** Over one belief that meets the floors: how far one vector can be above all its rivals. */
class MarginProgram implements Program {
  readonly beliefCount = 1;
  readonly blocks = null;
  width = 0;
  scale = 0.5;
  firstRow = 0;
  rowCount = 0;
  leastMargin = 0.5;
  family: Family | null = null;
  readonly rivals = new RowPool(CACHE_SIZES);
  readonly floors = new Floors();
  private readonly own = new HeapArray(Float64Array);
  private ownId = NO_ROW;
  private vectors: readonly Float64Array[] = [];
  private sign = 1;
  private readonly isOut = new HeapArray(Int32Array);

  /** The rivals are sign × vectors. Load the floors first. */
  load(vectors: readonly Float64Array[], sign: number): void {
    this.vectors = vectors;
    this.sign = sign;
    this.width = vectors[0].length;
    this.rowCount = vectors.length + this.floors.pool.count;
    this.rivals.clear(this.width, vectors.length);
    this.own.reserve(this.width);
    let largest = 0;
    for (const vector of vectors) largest = Math.max(largest, this.rivals.push(vector, sign));
    this.scale = largest || 1;
    this.isOut.reserve(vectors.length);
    for (let id = 0; id < vectors.length; id++) this.isOut.view[id] = 0;
    // Within a region successive LPs end at nearby vertices. Over all beliefs they do not, and a cold start is quicker.
    this.family = this.floors.pool.count > 0 ? { hasMargin: this.hasMargin } : null;
  }

  remove(id: number): void {
    this.rivals.remove(id);
    this.isOut.view[id] = 1;
  }

  readonly hasMargin = (row: number): boolean => indexOf(row) !== this.ownId && this.isOut.view[indexOf(row)] === 0;

  /** Sets one of the vectors against the others, or with NO_ROW, the zero vector against all. */
  challenge(id: number): void {
    this.ownId = id;
    const own = this.own.view;
    for (let column = 0; column < this.width; column++) own[column] = id === NO_ROW ? 0 : this.vectors[id][column];
  }

  /** Starts from the rival that comes closest to covering the vector, and gives the bound that this rival proves. */
  startFromClosest(): number {
    this.firstRow = rowName(MARGIN, this.rivals.closest(this.own.address, this.ownId));
    return this.rivals.found;
  }

  allRows(): number[] {
    const rivals = this.rivals.allIds().filter((id) => id !== this.ownId);
    return [...rivals.map((id) => rowName(MARGIN, id)), ...this.floors.pool.allIds().map((id) => rowName(FLOOR, id))];
  }

  writeRow(row: number, cells: Float64Array, start: number): void {
    const { width, sign } = this;
    cells[start + width] = 0;
    if (kindOf(row) === FLOOR) return this.floors.pool.writeNegated(indexOf(row), cells, start);
    const own = this.own.view;
    const rival = this.vectors[indexOf(row)];
    const factor = 1 / this.scale;
    for (let column = 0; column < width; column++)
      cells[start + column] = (own[column] - sign * rival[column]) * factor;
  }

  violatedRow(point: Point, level: number): number {
    const floor = this.floors.pool.count === 0 ? NO_ROW : this.floors.pool.reaching(point, WITNESS_SLACK, NO_ROW);
    return floor === NO_ROW ? this.violatedMargin(point, level) : rowName(FLOOR, floor);
  }

  violatedMargin(point: Point, level: number): number {
    const value = point.dot(this.own.view);
    const rival = this.rivals.reaching(point, value - level, this.ownId);
    if (rival !== NO_ROW) return rowName(MARGIN, rival);
    this.leastMargin = value - this.rivals.found;
    return NO_ROW;
  }
}

/** Each thread has one, which every use loads afresh. */
export const marginProgram = new MarginProgram();
