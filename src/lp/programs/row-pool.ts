import { foundValue, HeapArray, loops } from '../simd/loops.ts';
import type { Point } from './point.ts';
import { NO_ROW } from './program.ts';

const TILE_ROWS = 8;

/** A cache pays only in front of a pool that is this many times its size. */
const CACHE_RATIO = Number(process.env.CR ?? 3);

/** Copying a wider row into a cache costs more than the scans that it saves. */
const MAX_CACHED_WIDTH = 128;

/**
 * Rows with ids, laid out for scanning. Successive LPs tend to need the same few rows, so a pool can keep those that
 * it found last in a smaller pool, its cache, which may have a cache in turn.
 */
export class RowPool {
  count = 0;
  /** The value of the row that was found last. */
  found = 0.5;
  private width = 0;
  private readonly cells = new HeapArray(Float64Array);
  private readonly ids = new HeapArray(Int32Array);
  private readonly cache: RowPool | null;
  /** How many rows it holds, if it is a cache. */
  private readonly size: number;
  private oldest = 0;

  /** The sizes of the caches, in decreasing order. */
  constructor(cacheSizes: readonly number[], size = 0) {
    this.size = size;
    this.cache = cacheSizes.length > 0 ? new RowPool(cacheSizes.slice(1), cacheSizes[0]) : null;
  }

  clear(width: number, capacity: number): void {
    this.count = this.oldest = 0;
    this.width = width;
    this.cells.reserve((capacity + TILE_ROWS) * width);
    this.ids.reserve(capacity);
    this.cache?.clear(width, width <= MAX_CACHED_WIDTH ? this.cache.size : 0);
  }

  hasRoomFor(capacity: number): boolean {
    return (capacity + TILE_ROWS) * this.width <= this.cells.view.length && capacity <= this.ids.view.length;
  }

  /** Adds factor × row, whose id is the number of rows before it, and gives the row's largest magnitude. */
  push(row: Float64Array, factor: number): number {
    const slot = this.count++;
    const cells = this.cells.view;
    let cell = (slot >> 3) * this.width * TILE_ROWS + (slot & 7);
    let largest = 0;
    for (let column = 0; column < this.width; column++, cell += TILE_ROWS) {
      cells[cell] = factor * row[column];
      largest = Math.max(largest, Math.abs(row[column]));
    }
    this.ids.view[slot] = slot;
    return largest;
  }

  /** Writes out minus a row. It must not have been moved by `remove`. */
  writeNegated(id: number, target: Float64Array, start: number): void {
    const cells = this.cells.view;
    let cell = (id >> 3) * this.width * TILE_ROWS + (id & 7);
    for (let column = 0; column < this.width; column++, cell += TILE_ROWS) target[start + column] = -cells[cell];
  }

  /** Keeps the first rows. None of them may have been moved by `remove`. */
  truncate(count: number): void {
    this.count = count;
    for (let cache = this.cache; cache !== null; cache = cache.cache) {
      for (let slot = cache.count - 1; slot >= 0; slot--) {
        if (cache.ids.view[slot] >= count) cache.copyFrom(cache, --cache.count, slot);
      }
    }
  }

  remove(id: number): void {
    this.cache?.remove(id);
    const ids = this.ids.view;
    if (id < this.count && ids[id] === id) this.copyFrom(this, --this.count, id);
    else
      for (let slot = this.count - 1; slot >= 0; slot--) if (ids[slot] === id) this.copyFrom(this, --this.count, slot);
  }

  allIds(): number[] {
    return Array.from(this.ids.view.subarray(0, this.count));
  }

  /** The id of the row that is highest at the point, or NO_ROW if there is none but `skipped`. */
  highest(point: Point, skipped: number): number {
    const slot = this.highestSlot(point, skipped);
    return slot < 0 ? NO_ROW : this.ids.view[slot];
  }

  /** Some row that reaches `level` at the point. If it gives NO_ROW, `found` is the highest value of all. */
  reaching(point: Point, level: number, skipped: number): number {
    const cache = this.cacheInUse();
    const cached = cache === null ? NO_ROW : cache.reaching(point, level, skipped);
    if (cached !== NO_ROW) return cached;
    const slot = this.highestSlot(point, skipped);
    if (slot < 0 || this.found < level) return NO_ROW;
    cache?.remember(this, slot);
    return this.ids.view[slot];
  }

  /** A row that nearly covers the one at `ownAt`, which exceeds it by `found` at most. It tries recent rows only. */
  closest(ownAt: number, skipped: number): number {
    const cache = this.cacheInUse();
    if (cache !== null && cache.count > 1) {
      const id = cache.closest(ownAt, skipped);
      this.found = cache.found;
      return id;
    }
    const slot = loops.closestRow(this.cells.address, this.ids.address, this.width, this.count, skipped, ownAt);
    this.found = foundValue[0];
    return slot < 0 ? NO_ROW : this.ids.view[slot];
  }

  private cacheInUse(): RowPool | null {
    if (this.width > MAX_CACHED_WIDTH) return null;
    let cache = this.cache;
    while (cache !== null && CACHE_RATIO * cache.size > this.count) cache = cache.cache;
    return cache;
  }

  private highestSlot({ columns, masses, size }: Point, skipped: number): number {
    const { cells, ids, width, count } = this;
    const slot = loops.highestRow(
      cells.address,
      ids.address,
      width,
      count,
      skipped,
      columns.address,
      masses.address,
      size,
    );
    this.found = foundValue[0];
    return slot;
  }

  /** Takes a row into this cache and the smaller ones, in place of the oldest. */
  protected remember(source: RowPool, slot: number): void {
    this.cacheInUse()?.remember(source, slot);
    this.copyFrom(source, slot, this.count < this.size ? this.count++ : this.oldest++ % this.size);
  }

  private copyFrom(source: RowPool, from: number, to: number): void {
    loops.copyRow(source.cells.address, from, this.cells.address, to, this.width);
    this.ids.view[to] = source.ids.view[from];
  }
}
