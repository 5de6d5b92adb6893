import { biasOf, scanCovers, scanProducts, TILE_ROWS } from '../loops/scans';
import { Floats, Ints, none } from '../memory';
import { spend } from '../work';
import { Point } from '../programs/point';
import { NO_ROW } from '../programs/program';
import { Ceilings } from './ceilings';
import { sortByNearness } from './nearness';

/** A cache pays only in front of a pool that is this many times its size. */
const CACHE_RATIO = 2;

/** Copying a wider row into a cache costs more than the scans that it saves. */
const MAX_CACHED_WIDTH = 128;

const LEAST_FOR_TREE = 256;

/**
 * Rows with ids, laid out for scanning. Successive LPs tend to need the same few rows, so a pool can keep those that
 * it found last in a smaller pool, its cache, which may have a cache in turn.
 */
export class RowPool {
  count: i32 = 0;
  /** With a tree a row keeps its slot, and one that goes leaves NO_ROW behind. Otherwise this is `count`. */
  slotCount: i32 = 0;
  /** By slot. */
  ids: Ints = none<i32>();
  /** The score of the row that was found last. */
  found: f64 = 0;
  private width: i32 = 0;
  private tiles: Floats = none<f64>();
  private scores: Floats = none<f64>();
  /** By id. An entry counts only if `ids` bears it out, so none needs clearing. */
  private slots: Ints = none<i32>();
  private oldest: i32 = 0;
  private tree: Ceilings = new Ceilings();
  private hasTree: bool = false;

  /** `size` is how many rows it holds if it is a cache. */
  constructor(
    private cache: RowPool | null = null,
    private size: i32 = 0,
  ) {}

  /** Makes room for `capacity` rows, with ids below `idLimit`. */
  clear(width: i32, capacity: i32, idLimit: i32): void {
    this.count = this.slotCount = this.oldest = 0;
    this.hasTree = false;
    this.width = width;
    this.tiles = this.tiles.withRoom((capacity + TILE_ROWS - 1) * (width + 1));
    this.scores = this.scores.withRoom(capacity + TILE_ROWS);
    this.ids = this.ids.withRoom(capacity);
    this.slots = this.slots.withRoom(idLimit);
    const cache = this.cache;
    if (cache) cache.clear(width, width <= MAX_CACHED_WIDTH ? cache.size : 0, idLimit);
  }

  /** Fills an empty pool with some of the vectors. A tree pays if they are many and will be searched often. */
  load(vectors: Floats, ids: Ints, count: i32, isSearchedOften: bool): void {
    const order = this.ids;
    for (let at = 0; at < count; at++) order[at] = ids[at];
    this.hasTree = isSearchedOften && count >= LEAST_FOR_TREE;
    if (this.hasTree) sortByNearness(vectors, this.width, order, count, TILE_ROWS);
    for (let at = 0; at < count; at++) this.push(order[at], vectors.from(order[at] * this.width), 1);
    if (this.hasTree) this.tree.build(this.tiles, this.width, count);
  }

  /** Adds factor × row. */
  push(id: i32, row: Floats, factor: f64): void {
    const slot = this.newSlot();
    const cells = this.cellsOf(slot);
    cells[0] = 0;
    for (let column = 0, width = this.width; column < width; column++) {
      cells[(column + 1) * TILE_ROWS] = factor * row[column];
    }
    this.ids[slot] = id;
    this.slots[id] = slot;
    spend(this.width);
  }

  /** Empties the caches, so that what is found next does not depend on what was found before. */
  forgetRecent(): void {
    const cache = this.cache;
    if (!cache) return;
    cache.count = cache.slotCount = cache.oldest = 0;
    cache.forgetRecent();
  }

  has(id: i32): bool {
    const slot = this.slots[id];
    return slot < this.slotCount && this.ids[slot] == id;
  }

  shows(id: i32): bool {
    return this.has(id) && this.cellsOf(this.slots[id])[0] == 0;
  }

  writeNegated(id: i32, target: Floats): void {
    const cells = this.cellsOf(this.slots[id]).from(TILE_ROWS);
    for (let column = 0, width = this.width; column < width; column++) target[column] = -cells[column * TILE_ROWS];
  }

  /** No scan finds a hidden row. */
  setHidden(id: i32, isHidden: bool): void {
    for (let pool: RowPool | null = this; pool; pool = pool.cache) {
      if (pool.has(id)) pool.cellsOf(pool.slots[id])[0] = isHidden ? -Infinity : 0;
    }
  }

  remove(id: i32): void {
    for (let pool: RowPool | null = this; pool; pool = pool.cache) {
      if (!pool.has(id)) continue;
      const slot = pool.slots[id];
      const freed = pool.hasTree ? slot : --pool.slotCount;
      if (slot != freed) pool.copyFrom(pool, freed, slot);
      pool.cellsOf(freed)[0] = -Infinity;
      pool.ids[freed] = NO_ROW;
      pool.count--;
      if (pool.hasTree) pool.tree.lower(slot);
    }
  }

  /** The id of the row that is highest at the point, or NO_ROW if there is none. */
  highest(point: Point): i32 {
    if (this.hasTree) return this.take(this.tree.highest(point));
    spend(this.count * point.size);
    const slot = scanProducts(this.tiles, this.width, this.count, point.columns, point.masses, point.size, this.scores);
    return this.take(slot);
  }

  /** Some row that reaches `level` at the point. If it gives NO_ROW, `found` is the highest value of all. */
  reaching(point: Point, level: f64): i32 {
    const cache = this.cacheInUse();
    let id = cache ? cache.reaching(point, level) : NO_ROW;
    if (id != NO_ROW) return id;
    id = this.highest(point);
    if (this.found < level) return NO_ROW;
    if (cache && id != NO_ROW) cache.remember(this, this.slots[id]);
    return id;
  }

  /** A row that nearly covers `own`: no component of row − own is below `found`. It tries recent rows only. */
  closest(own: Floats): i32 {
    const cache = this.cacheInUse();
    if (cache && cache.count > 1) {
      const id = cache.closest(own);
      this.found = cache.found;
      return id;
    }
    if (this.hasTree) return this.take(this.tree.closest(own));
    spend(this.count * this.width);
    return this.take(scanCovers(this.tiles, this.width, this.count, own, this.scores));
  }

  private take(slot: i32): i32 {
    this.found = slot < 0 ? -Infinity : this.hasTree ? this.tree.found : this.scores[slot];
    return slot < 0 ? NO_ROW : this.ids[slot];
  }

  private cacheInUse(): RowPool | null {
    if (this.width > MAX_CACHED_WIDTH) return null;
    let cache = this.cache;
    while (cache && CACHE_RATIO * cache.size > this.count) cache = cache.cache;
    return cache;
  }

  /** Takes a row into this cache and the smaller ones, in place of the oldest. */
  private remember(source: RowPool, slot: i32): void {
    const cache = this.cacheInUse();
    if (cache) cache.remember(source, slot);
    if (this.has(source.ids[slot])) return;
    if (this.count < this.size) return this.copyFrom(source, slot, this.newSlot());
    this.copyFrom(source, slot, this.oldest);
    if (++this.oldest == this.size) this.oldest = 0;
  }

  private newSlot(): i32 {
    const slot = this.slotCount++;
    this.count++;
    if (slot % TILE_ROWS == 0) for (let lane = 0; lane < TILE_ROWS; lane++) this.cellsOf(slot)[lane] = -Infinity;
    return slot;
  }

  private cellsOf(slot: i32): Floats {
    return this.tiles.from(biasOf(slot, this.width));
  }

  private copyFrom(source: RowPool, from: i32, to: i32): void {
    const sourceCells = source.cellsOf(from);
    const cells = this.cellsOf(to);
    for (let at = this.width * TILE_ROWS; at >= 0; at -= TILE_ROWS) cells[at] = sourceCells[at];
    const id = source.ids[from];
    this.ids[to] = id;
    this.slots[id] = to;
  }
}
