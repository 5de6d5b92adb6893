// Loops over many rows. These lie in tiles of 8, column by column, so that one cache line holds a column of a tile.
// Before its columns a tile has a bias for each row: 0, or -Infinity for a row that is not to be found.

import { Floats, Ints } from '../memory';
import { largerInBoth, pairAt, plusScaled, setPair } from './pairs';

export const TILE_ROWS = 8;

/** Where a row's bias is. Its columns follow, TILE_ROWS apart. */
export function biasOf(slot: i32, width: i32): i32 {
  return (slot & ~(TILE_ROWS - 1)) * (width + 1) + (slot & (TILE_ROWS - 1));
}

/** Scores each row by its product with a sparse point, and gives the slot of the first best, or -1 if there is none. */
export function scanProducts(
  tiles: Floats,
  width: i32,
  count: i32,
  columns: Ints,
  masses: Floats,
  support: i32,
  scores: Floats,
): i32 {
  if (ASC_FEATURE_SIMD) {
    let best = f64x2.splat(-Infinity);
    let bestTiles = i32x4.splat(0);
    for (let first = 0; first < count; first += TILE_ROWS) {
      let a = pairAt(tiles, 0);
      let b = pairAt(tiles, 2);
      let c = pairAt(tiles, 4);
      let d = pairAt(tiles, 6);
      tiles = tiles.from(TILE_ROWS);
      for (let entry = 0; entry < support; entry++) {
        const mass = v128.load64_splat(masses.from(entry).address);
        const line = tiles.from(columns[entry] * TILE_ROWS);
        a = plusScaled(a, mass, pairAt(line, 0));
        b = plusScaled(b, mass, pairAt(line, 2));
        c = plusScaled(c, mass, pairAt(line, 4));
        d = plusScaled(d, mass, pairAt(line, 6));
      }
      tiles = tiles.from(width * TILE_ROWS);
      const top = recordTile(scores.from(first), a, b, c, d);
      bestTiles = v128.bitselect(i32x4.splat(first), bestTiles, f64x2.gt(top, best));
      best = f64x2.pmax(best, top);
    }
    return slotOfBest(scores, best, bestTiles);
  } else {
    for (let slot = 0; slot < count; slot++) {
      const row = tiles.from(biasOf(slot, width));
      let sum = row[0];
      for (let entry = 0; entry < support; entry++) sum += masses[entry] * row[(columns[entry] + 1) * TILE_ROWS];
      scores[slot] = sum;
    }
    return firstBest(scores, count);
  }
}

/** Like `scanProducts`, where the score is the least component of row − own. At 0 or more, the row covers `own`. */
export function scanCovers(tiles: Floats, width: i32, count: i32, own: Floats, scores: Floats): i32 {
  if (ASC_FEATURE_SIMD) {
    let best = f64x2.splat(-Infinity);
    let bestTiles = i32x4.splat(0);
    for (let first = 0; first < count; first += TILE_ROWS) {
      let a = f64x2.add(pairAt(tiles, 0), f64x2.splat(f64.MAX_VALUE));
      let b = f64x2.add(pairAt(tiles, 2), f64x2.splat(f64.MAX_VALUE));
      let c = f64x2.add(pairAt(tiles, 4), f64x2.splat(f64.MAX_VALUE));
      let d = f64x2.add(pairAt(tiles, 6), f64x2.splat(f64.MAX_VALUE));
      tiles = tiles.from(TILE_ROWS);
      for (let column = 0; column < width; column++, tiles = tiles.from(TILE_ROWS)) {
        const value = v128.load64_splat(own.from(column).address);
        a = f64x2.pmin(a, f64x2.sub(pairAt(tiles, 0), value));
        b = f64x2.pmin(b, f64x2.sub(pairAt(tiles, 2), value));
        c = f64x2.pmin(c, f64x2.sub(pairAt(tiles, 4), value));
        d = f64x2.pmin(d, f64x2.sub(pairAt(tiles, 6), value));
      }
      const top = recordTile(scores.from(first), a, b, c, d);
      bestTiles = v128.bitselect(i32x4.splat(first), bestTiles, f64x2.gt(top, best));
      best = f64x2.pmax(best, top);
    }
    return slotOfBest(scores, best, bestTiles);
  } else {
    for (let slot = 0; slot < count; slot++) {
      const row = tiles.from(biasOf(slot, width));
      let least = row[0] + f64.MAX_VALUE;
      for (let column = 0; column < width; column++) {
        const lead = row[(column + 1) * TILE_ROWS] - own[column];
        if (lead < least) least = lead;
      }
      scores[slot] = least;
    }
    return firstBest(scores, count);
  }
}

/** Sets a row to the componentwise maximum of a tile's rows, without the hidden ones. False if it already was. */
export function writeCeiling(row: Floats, tile: Floats, width: i32): bool {
  let changes = 0;
  for (let at = TILE_ROWS; at <= width * TILE_ROWS; at += TILE_ROWS) {
    let largest = -Infinity;
    if (ASC_FEATURE_SIMD) {
      let pair = f64x2.splat(largest);
      for (let lane = 0; lane < TILE_ROWS; lane += 2) {
        pair = f64x2.pmax(pair, f64x2.add(pairAt(tile, lane), pairAt(tile, at + lane)));
      }
      largest = f64x2.extract_lane(largerInBoth(pair), 0);
    } else for (let lane = 0; lane < TILE_ROWS; lane++) largest = max(largest, tile[lane] + tile[at + lane]);
    changes |= i32(row[at] != largest);
    row[at] = largest;
  }
  return changes != 0;
}

/** Gives the best score of the even rows and that of the odd ones. */
function recordTile(scores: Floats, a: v128, b: v128, c: v128, d: v128): v128 {
  setPair(scores, 0, a);
  setPair(scores, 2, b);
  setPair(scores, 4, c);
  setPair(scores, 6, d);
  return f64x2.pmax(f64x2.pmax(a, b), f64x2.pmax(c, d));
}

/** From the best even and odd scores and their tiles. It has no branch that the processor could not foresee. */
function slotOfBest(scores: Floats, best: v128, bestTiles: v128): i32 {
  const top = largerInBoth(best);
  if (f64x2.extract_lane(top, 0) == -Infinity) return -1;
  const candidates = v128.bitselect(bestTiles, i32x4.splat(i32.MAX_VALUE), f64x2.eq(best, top));
  const first = min(i32x4.extract_lane(candidates, 0), i32x4.extract_lane(candidates, 2));
  const tile = scores.from(first);
  const hits =
    i64x2.bitmask(f64x2.eq(pairAt(tile, 0), top)) |
    (i64x2.bitmask(f64x2.eq(pairAt(tile, 2), top)) << 2) |
    (i64x2.bitmask(f64x2.eq(pairAt(tile, 4), top)) << 4) |
    (i64x2.bitmask(f64x2.eq(pairAt(tile, 6), top)) << 6);
  return first + ctz(hits);
}

function firstBest(scores: Floats, count: i32): i32 {
  let best = -1;
  let top = -Infinity;
  for (let slot = 0; slot < count; slot++) {
    if (scores[slot] <= top) continue;
    best = slot;
    top = scores[slot];
  }
  return best;
}
