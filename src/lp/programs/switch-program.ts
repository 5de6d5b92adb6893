import type { SwitchGeometry } from '../lp-engine.ts';
import { Equations } from './equations.ts';
import { Point } from './point.ts';
import { EQUATION, indexOf, kindOf, MARGIN, NO_ROW, type Program, rowName } from './program.ts';
import { RowPool } from './row-pool.ts';

const equationsOf = new WeakMap<SwitchGeometry, Equations>();

/** Margin 2k is against vector k at b, and margin 2k + 1 against vector k at b'. */
function marginName(rival: number, side: number): number {
  return rowName(MARGIN, 2 * rival + side);
}

/** The paper's LP: over beliefs b and b' that meet the equations, how far `from` can lead at b while `to` leads at b'. */
class SwitchProgram implements Program {
  readonly beliefCount = 2;
  readonly family = null;
  width = 0;
  blocks: Int32Array | null = null;
  scale = 0.5;
  firstRow = 0;
  rowCount = 0;
  leastMargin = 0.5;
  private readonly pool = new RowPool([]);
  private readonly byBlock = new Point();
  private readonly leaders = [0, 0];
  private vectors: readonly Float64Array[] = [];
  private geometry: SwitchGeometry = { blocks: new Int32Array(0), balance: null, shared: [] };
  private equations = new Equations(this.geometry);

  load(vectors: readonly Float64Array[], geometry: SwitchGeometry, from: number, to: number): void {
    if (vectors !== this.vectors) this.loadVectors(vectors);
    if (geometry !== this.geometry) this.loadGeometry(geometry);
    this.leaders[0] = from;
    this.leaders[1] = to;
    this.firstRow = marginName(to, 0);
    this.rowCount = 2 * vectors.length + this.equations.count;
  }

  allRows(): number[] {
    return [
      ...this.leaders.flatMap((leader, side) =>
        this.vectors.flatMap((_, rival) => (rival === leader ? [] : [marginName(rival, side)])),
      ),
      ...Array.from({ length: this.equations.count }, (_, equation) => rowName(EQUATION, equation)),
    ];
  }

  writeRow(row: number, cells: Float64Array, start: number): void {
    if (kindOf(row) === EQUATION) return this.equations.write(indexOf(row), cells, start);
    const { width } = this;
    const { blocks } = this.geometry;
    const side = indexOf(row) & 1;
    const leader = this.vectors[this.leaders[side]];
    const rival = this.vectors[indexOf(row) >> 1];
    const factor = 1 / this.scale;
    for (let column = 0; column < width; column++) {
      const block = blocks[column];
      cells[start + side * width + column] = block < 0 ? 0 : (leader[block] - rival[block]) * factor;
      cells[start + (1 - side) * width + column] = 0;
    }
    cells[start + 2 * width] = 0;
  }

  violatedRow(point: Point, level: number): number {
    const equation = this.equations.mostMissed(point);
    if (equation !== NO_ROW) return rowName(EQUATION, equation);
    let worst = NO_ROW;
    this.leastMargin = Infinity;
    for (let side = 0; side < 2; side++) {
      this.readSide(point, side);
      const rival = this.pool.highest(this.byBlock, this.leaders[side]);
      const margin = this.byBlock.dot(this.vectors[this.leaders[side]]) - this.pool.found;
      if (margin >= this.leastMargin) continue;
      this.leastMargin = margin;
      worst = marginName(rival, side);
    }
    return this.leastMargin <= level ? worst : NO_ROW;
  }

  private readSide(point: Point, side: number): void {
    this.byBlock.clear(point.size);
    for (let entry = 0; entry < point.size; entry++) {
      const column = point.columns.view[entry] - side * this.width;
      const block = column >= 0 && column < this.width ? this.geometry.blocks[column] : -1;
      if (block >= 0) this.byBlock.add(block, point.masses.view[entry]);
    }
  }

  private loadVectors(vectors: readonly Float64Array[]): void {
    // If the pool has no room, it must not pass for the last vectors.
    this.vectors = [];
    this.pool.clear(vectors[0].length, vectors.length);
    this.scale = vectors.reduce((largest, vector) => Math.max(largest, this.pool.push(vector, 1)), 0) || 1;
    this.vectors = vectors;
  }

  private loadGeometry(geometry: SwitchGeometry): void {
    this.equations = equationsOf.get(geometry) ?? new Equations(geometry);
    equationsOf.set(geometry, this.equations);
    this.width = geometry.blocks.length;
    this.blocks = geometry.balance === null ? null : geometry.blocks;
    this.geometry = geometry;
  }
}

/** Each thread has one. It keeps the last vectors and the last geometry loaded. */
export const switchProgram = new SwitchProgram();
