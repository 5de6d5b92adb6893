// The switch LP (Poupart and Boutilier 2000): over beliefs b and b' that meet the equations, how far `from` can lead at b
// while `to` leads at b'. Its columns are not scaled, so beside a very large penalty it leaves pairs undecided.

import { EQUATION, MARGIN } from '../../row-kinds';
import { clearLine, magnitudeOf } from '../loops/lines';
import { Floats, Ints, none } from '../memory';
import { equationCount, largestMiss, mostMissedEquation, writeEquation } from './equations';
import { Point } from './point';
import { indexOf, kindOf, NO_ROW, Program, rowName } from './program';
import { RowPool } from '../pools/row-pool';

/** A margin is added before an equation that is missed by up to this many times as much. */
const MARGIN_PRIORITY: f64 = 20;

/** Margin 2k is against vector k at b, and margin 2k + 1 against vector k at b'. */
function marginName(rival: i32, side: i32): i32 {
  return rowName(MARGIN, 2 * rival + side);
}

class SwitchProgram extends Program {
  private pool: RowPool = new RowPool();
  private byBlock: Point = new Point();
  private vectors: Floats = none<f64>();
  private blockCount: i32 = 0;
  private from: i32 = 0;
  private to: i32 = 0;

  loadVectors(vectors: Floats, ids: Ints, count: i32, blockCount: i32): void {
    this.vectors = vectors;
    this.blockCount = blockCount;
    this.pool.clear(blockCount, count, count);
    this.setScale(magnitudeOf(vectors, count * blockCount));
    this.pool.load(vectors, ids, count, true);
  }

  loadColumns(blocks: Ints, width: i32, hasFlows: bool): void {
    this.beliefCount = 2;
    this.blocks = blocks;
    this.width = width;
    this.hasFlows = hasFlows;
  }

  choosePair(from: i32, to: i32): void {
    this.from = from;
    this.to = to;
    this.firstRow = marginName(to, 0);
    this.rowCount = 2 * this.pool.count + equationCount();
  }

  violatedRow(point: Point, level: f64): i32 {
    const equation = mostMissedEquation(point, this.width);
    let worst = NO_ROW;
    this.leastMargin = Infinity;
    for (let side = 0; side < 2; side++) {
      const leader = this.leaderAt(side);
      this.readSide(point, side);
      this.pool.setHidden(leader, true);
      const rival = this.pool.highest(this.byBlock);
      this.pool.setHidden(leader, false);
      const margin = this.byBlock.dot(this.vectorOf(leader)) - this.pool.found;
      if (margin >= this.leastMargin) continue;
      this.leastMargin = margin;
      worst = marginName(rival, side);
    }
    const marginMiss = (level - this.leastMargin) * this.inverseScale;
    if (equation != NO_ROW && !(largestMiss <= MARGIN_PRIORITY * marginMiss)) return rowName(EQUATION, equation);
    return this.leastMargin <= level ? worst : NO_ROW;
  }

  hasMargin(row: i32): bool {
    return indexOf(row) >> 1 != this.leaderAt(indexOf(row) & 1);
  }

  listRows(names: Ints): i32 {
    let count = 0;
    for (let margin = 0; margin < 2 * this.pool.count; margin++) {
      if (this.hasMargin(rowName(MARGIN, margin))) names[count++] = rowName(MARGIN, margin);
    }
    for (let equation = 0; equation < equationCount(); equation++) names[count++] = rowName(EQUATION, equation);
    return count;
  }

  protected writeOwnRow(row: i32, cells: Floats): void {
    const width = this.width;
    if (kindOf(row) == EQUATION) return writeEquation(indexOf(row), cells, width);
    const side = indexOf(row) & 1;
    const leader = this.vectorOf(this.leaderAt(side));
    const rival = this.vectorOf(indexOf(row) >> 1);
    const blocks = this.blocks;
    const factor = this.inverseScale;
    clearLine(cells, 2 * width);
    cells[2 * width] = 0;
    for (let column = 0; column < width; column++) {
      const block = blocks[column];
      if (block >= 0) cells[side * width + column] = (leader[block] - rival[block]) * factor;
    }
  }

  private leaderAt(side: i32): i32 {
    return side == 0 ? this.from : this.to;
  }

  private vectorOf(id: i32): Floats {
    return this.vectors.from(id * this.blockCount);
  }

  private readSide(point: Point, side: i32): void {
    this.byBlock.clear(point.size);
    for (let entry = 0; entry < point.size; entry++) {
      const column = point.columns[entry] - side * this.width;
      const block = column >= 0 && column < this.width ? this.blocks[column] : -1;
      if (block >= 0) this.byBlock.add(block, point.masses[entry]);
    }
  }
}

export const switchProgram = new SwitchProgram();
