// AssemblyScript, compiled by scripts/build/simd.ts. ../loops.ts says what each function does. Arguments that end in
// `At` are addresses in the heap.

/** A pool keeps its rows in tiles of 8, column by column, so that one cache line holds a column of a tile. */
const TILE_ROWS = 8;
const LINE_BYTES = 64;

function cellAt(poolAt: usize, width: i32, slot: i32): usize {
  return poolAt + <usize>((slot >> 3) * width * LINE_BYTES + ((slot & 7) << 3));
}

function addScaled(sum: v128, factor: v128, termAt: usize): v128 {
  return f64x2.add(sum, f64x2.mul(factor, v128.load(termAt)));
}

/** Where a scan leaves the best value, and before it the tile that it is looking at. */
const TILE_AT = memory.data(LINE_BYTES + 8, 16);

export function valueAddress(): usize {
  return TILE_AT + LINE_BYTES;
}

export function highestRow(
  poolAt: usize,
  idsAt: usize,
  width: i32,
  count: i32,
  skipped: i32,
  columnsAt: usize,
  massesAt: usize,
  support: i32,
): i32 {
  let best = -1;
  let bestValue: f64 = -Infinity;
  for (let first = 0; first < count; first += TILE_ROWS, poolAt += width * LINE_BYTES) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let entry = 0; entry < support; entry++) {
      const mass = v128.load64_splat(massesAt + (entry << 3));
      const lineAt = poolAt + load<i32>(columnsAt + (entry << 2)) * LINE_BYTES;
      a = addScaled(a, mass, lineAt);
      b = addScaled(b, mass, lineAt + 16);
      c = addScaled(c, mass, lineAt + 32);
      d = addScaled(d, mass, lineAt + 48);
    }
    const top = f64x2.pmax(f64x2.pmax(a, b), f64x2.pmax(c, d));
    if (!v128.any_true(f64x2.gt(top, f64x2.splat(bestValue)))) continue;
    v128.store(TILE_AT, a);
    v128.store(TILE_AT, b, 16);
    v128.store(TILE_AT, c, 32);
    v128.store(TILE_AT, d, 48);
    for (let lane = 0, lanes = min(TILE_ROWS, count - first); lane < lanes; lane++) {
      const value = load<f64>(TILE_AT + (lane << 3));
      const wins = i32(value > bestValue) & i32(load<i32>(idsAt + ((first + lane) << 2)) != skipped);
      best = select(first + lane, best, wins);
      bestValue = select(value, bestValue, wins);
    }
  }
  store<f64>(valueAddress(), bestValue);
  return best;
}

export function closestRow(poolAt: usize, idsAt: usize, width: i32, count: i32, skipped: i32, ownAt: usize): i32 {
  let best = -1;
  let bestValue: f64 = Infinity;
  for (let first = 0; first < count; first += TILE_ROWS) {
    let a = f64x2.splat(-Infinity);
    let b = a;
    let c = a;
    let d = a;
    for (let column = 0; column < width; column++, poolAt += LINE_BYTES) {
      const own = v128.load64_splat(ownAt + (column << 3));
      a = f64x2.pmax(a, f64x2.sub(own, v128.load(poolAt)));
      b = f64x2.pmax(b, f64x2.sub(own, v128.load(poolAt, 16)));
      c = f64x2.pmax(c, f64x2.sub(own, v128.load(poolAt, 32)));
      d = f64x2.pmax(d, f64x2.sub(own, v128.load(poolAt, 48)));
    }
    const least = f64x2.pmin(f64x2.pmin(a, b), f64x2.pmin(c, d));
    if (!v128.any_true(f64x2.lt(least, f64x2.splat(bestValue)))) continue;
    v128.store(TILE_AT, a);
    v128.store(TILE_AT, b, 16);
    v128.store(TILE_AT, c, 32);
    v128.store(TILE_AT, d, 48);
    for (let lane = 0, lanes = min(TILE_ROWS, count - first); lane < lanes; lane++) {
      const value = load<f64>(TILE_AT + (lane << 3));
      const wins = i32(value < bestValue) & i32(load<i32>(idsAt + ((first + lane) << 2)) != skipped);
      best = select(first + lane, best, wins);
      bestValue = select(value, bestValue, wins);
    }
  }
  store<f64>(valueAddress(), bestValue);
  return best;
}

export function copyRow(fromAt: usize, fromSlot: i32, toAt: usize, toSlot: i32, width: i32): void {
  const sourceAt = cellAt(fromAt, width, fromSlot);
  const targetAt = cellAt(toAt, width, toSlot);
  for (let offset = 0; offset < width * LINE_BYTES; offset += LINE_BYTES) {
    store<f64>(targetAt + offset, load<f64>(sourceAt + offset));
  }
}

export function addMultiple(targetAt: usize, factor: f64, sourceAt: usize, width: i32): void {
  const factors = f64x2.splat(factor);
  for (let offset = 0; offset < width << 3; offset += 16) {
    v128.store(targetAt + offset, addScaled(v128.load(targetAt + offset), factors, sourceAt + offset));
  }
}

export function express(
  cellsAt: usize,
  stride: i32,
  width: i32,
  height: i32,
  basicAt: usize,
  nonbasicAt: usize,
  rowAt: usize,
): void {
  const targetAt = cellsAt + ((height * stride) << 3);
  for (let position = 0; position < width; position++) {
    const label = load<i32>(nonbasicAt + (position << 2));
    store<f64>(targetAt + (position << 3), select<f64>(load<f64>(rowAt + (max(label, 0) << 3)), 0, label >= 0));
  }
  store<f64>(targetAt + (width << 3), 0);
  for (let line = 0; line < height; line++) {
    const factor = load<f64>(rowAt + (load<i32>(basicAt + (line << 2)) << 3));
    if (factor != 0) addMultiple(targetAt, factor, cellsAt + ((line * stride) << 3), width);
  }
}

export function pivot(cellsAt: usize, stride: i32, width: i32, height: i32, line: i32, position: i32): void {
  const pivotAt = cellsAt + ((line * stride) << 3);
  const inverse = 1 / load<f64>(pivotAt + (position << 3));
  const factors = f64x2.splat(-inverse);
  for (let offset = 0; offset < width << 3; offset += 16) {
    v128.store(pivotAt + offset, f64x2.mul(factors, v128.load(pivotAt + offset)));
  }
  for (let other = 0; other < height; other++) {
    const otherAt = cellsAt + ((other * stride) << 3);
    const factor = load<f64>(otherAt + (position << 3));
    if (other == line || factor == 0) continue;
    addMultiple(otherAt, factor, pivotAt, width);
    store<f64>(otherAt + (position << 3), factor * inverse);
  }
  store<f64>(pivotAt + (position << 3), inverse);
}

export function copyLine(cellsAt: usize, stride: i32, width: i32, from: i32, to: i32): void {
  for (let offset = 0; offset < width << 3; offset += 16) {
    v128.store(cellsAt + ((to * stride) << 3) + offset, v128.load(cellsAt + ((from * stride) << 3) + offset));
  }
}

/** Harris's two passes: the longest step that the slack allows, then the largest pivot within it. */
export function enteringPosition(
  costsAt: usize,
  lineAt: usize,
  freeAt: usize,
  width: i32,
  sign: f64,
  slack: f64,
  leastPivot: f64,
): i32 {
  const signs = f64x2.splat(sign);
  const zeros = f64x2.splat(0);
  let steps = f64x2.splat(Infinity);
  for (let offset = 0; offset < width << 3; offset += 16) {
    const entries = f64x2.mul(f64x2.mul(signs, v128.load(freeAt + offset)), v128.load(lineAt + offset));
    const room = f64x2.pmax(f64x2.sub(f64x2.splat(slack), v128.load(costsAt + offset)), zeros);
    const usable = f64x2.gt(entries, f64x2.splat(leastPivot));
    steps = f64x2.pmin(steps, v128.bitselect(f64x2.div(room, entries), steps, usable));
  }
  const step = min(f64x2.extract_lane(steps, 0), f64x2.extract_lane(steps, 1));
  let best = -1;
  let largest = leastPivot;
  for (let position = 1; position < width; position++) {
    const entry = sign * load<f64>(freeAt + (position << 3)) * load<f64>(lineAt + (position << 3));
    if (i32(entry > largest) & i32(-load<f64>(costsAt + (position << 3)) <= step * entry)) {
      best = position;
      largest = entry;
    }
  }
  return best;
}
