import type { Region } from '../lp-engine.ts';
import { RowPool } from './row-pool.ts';

const CACHE_SIZES = JSON.parse(process.env.FC ?? '[24]');

/** The floors of a program, each negated and scaled to a largest coefficient of 1, so that the highest is the worst. */
export class Floors {
  readonly pool = new RowPool(CACHE_SIZES);
  /** The nested regions whose walls the pool holds, outermost first, and how many rows it held after each. */
  private regions: Region[] = [];
  private ends: number[] = [];
  private difference = new Float64Array(0);

  load(floors: readonly Float64Array[], width: number): void {
    this.clear(width, floors.length);
    for (const floor of floors) this.push(floor);
  }

  /** Regions come in depth-first order, so most of the walls are there from the last one. */
  loadRegion(region: Region | null, width: number): void {
    if (region !== null && region === this.regions.at(-1)) return;
    const chain: Region[] = [];
    let wallCount = 0;
    for (let outer = region; outer !== null; outer = outer.parent) {
      chain.push(outer);
      wallCount += outer.rivals.length;
    }
    chain.reverse();
    let common = 0;
    while (common < chain.length && chain[common] === this.regions[common]) common++;
    if (common > 0 && this.pool.hasRoomFor(wallCount)) this.pool.truncate(this.ends[common - 1]);
    else {
      this.clear(width, wallCount);
      common = 0;
    }
    for (let depth = common; depth < chain.length; depth++) {
      this.pushWalls(chain[depth]);
      this.ends[depth] = this.pool.count;
    }
    this.regions = chain;
  }

  private clear(width: number, capacity: number): void {
    this.pool.clear(width, capacity);
    this.regions = [];
  }

  private pushWalls({ best, rivals }: Region): void {
    if (this.difference.length !== best.length) this.difference = new Float64Array(best.length);
    const { difference } = this;
    for (const rival of rivals) {
      for (let column = 0; column < best.length; column++) difference[column] = best[column] - rival[column];
      this.push(difference);
    }
  }

  private push(floor: Float64Array): void {
    let least = 0;
    let most = 0;
    for (let column = 0; column < floor.length; column++) {
      if (floor[column] < least) least = floor[column];
      if (floor[column] > most) most = floor[column];
    }
    // Every belief meets a floor with no negative coefficient.
    if (least < 0) this.pool.push(floor, -1 / Math.max(-least, most, Number.MIN_VALUE / Number.EPSILON));
  }
}
