// Maximum inner product search by branch and bound over a k-d tree. The more columns there are, the looser its bounds, and
// the nearer it comes to a plain scan.

import { biasOf, scanCovers, scanProducts, TILE_ROWS, writeCeiling } from '../loops/scans';
import { Floats, Ints, none } from '../memory';
import { Point } from '../programs/point';
import { spend } from '../work';

/** Enough for any 32-bit number of rows. */
const MAX_LEVELS = 11;

/**
 * A tree over tiles of rows. Row t of each level is the ceiling, or componentwise maximum, of tile t of the level below.
 * Beliefs are not negative, so no row scores above its ceiling, in floating point either. If similar rows share tiles,
 * a search opens few of them.
 */
export class Ceilings {
  /** The score of the row that was found last. */
  found: f64 = 0;
  private rows: Floats = none<f64>();
  private cells: Floats = none<f64>();
  private width: i32 = 0;
  /** The level that has one tile. Level 0 is the rows. */
  private top: i32 = 0;
  /** By level from 1, where it starts in `cells`. */
  private starts: Ints = none<i32>().withRoom(MAX_LEVELS + 1);
  private scores: Floats = none<f64>().withRoom(MAX_LEVELS * TILE_ROWS);
  private point: Point | null = null;
  private own: Floats = none<f64>();
  private best: i32 = 0;

  build(rows: Floats, width: i32, count: i32): void {
    this.rows = rows;
    this.width = width;
    this.starts[1] = this.top = 0;
    while (count > TILE_ROWS) {
      const level = ++this.top;
      count = (count + TILE_ROWS - 1) / TILE_ROWS;
      const slots = (count + TILE_ROWS - 1) & ~(TILE_ROWS - 1);
      this.starts[level + 1] = this.starts[level] + slots * (width + 1);
      this.cells = this.cells.withRoom(this.starts[level + 1]);
      for (let slot = 0; slot < slots; slot++) {
        this.rowAt(level, slot)[0] = slot < count ? 0 : -Infinity;
        if (slot < count) writeCeiling(this.rowAt(level, slot), this.rowAt(level - 1, slot * TILE_ROWS), width);
      }
    }
  }

  /** After a row has gone for good. No other row of its tile may be hidden. */
  lower(slot: i32): void {
    for (let level = 1; level <= this.top; level++) {
      slot /= TILE_ROWS;
      if (!writeCeiling(this.rowAt(level, slot), this.rowAt(level - 1, slot * TILE_ROWS), this.width)) return;
    }
  }

  /** Like `scanProducts`. */
  highest(point: Point): i32 {
    this.point = point;
    return this.search();
  }

  /** Like `scanCovers`. */
  closest(own: Floats): i32 {
    this.point = null;
    this.own = own;
    return this.search();
  }

  private search(): i32 {
    this.best = -1;
    this.found = -Infinity;
    this.open(this.top, 0);
    return this.best;
  }

  private open(level: i32, first: i32): void {
    const tile = this.rowAt(level, first);
    const scores = this.scores.from(level * TILE_ROWS);
    const point = this.point;
    spend(TILE_ROWS * this.width);
    const leader = point
      ? scanProducts(tile, this.width, TILE_ROWS, point.columns, point.masses, point.size, scores)
      : scanCovers(tile, this.width, TILE_ROWS, this.own, scores);
    if (leader < 0 || scores[leader] <= this.found) return;
    if (level == 0) {
      this.best = first + leader;
      this.found = scores[leader];
      return;
    }
    for (let turn = 0; turn < TILE_ROWS; turn++) {
      // The leader goes first, and its nearest kin next.
      const lane = leader ^ turn;
      if (scores[lane] > this.found) this.open(level - 1, (first + lane) * TILE_ROWS);
    }
  }

  private rowAt(level: i32, slot: i32): Floats {
    return (level == 0 ? this.rows : this.cells.from(this.starts[level])).from(biasOf(slot, this.width));
  }
}
