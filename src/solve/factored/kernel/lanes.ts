// Programs on 32 runs at once. A register holds one number for each run, or lane, in 128 bytes.

import { plusScaled, putEntry } from './rows';

const MULTIPLY_ADD = 0;
const RATIO = 1;
/** A probability below this becomes 0, so that no product of a few is subnormal. */
const NEGLIGIBLE: f32 = 1e-9;
/** A feature, or a change in one, below this is left out of a sum. */
const FAINT: f32 = 1e-4;

function multiplyAdd(result: usize, a: usize, b: usize, c: usize): void {
  v128.store(result, inline.always(plusScaled(v128.load(c), v128.load(a), v128.load(b))));
  v128.store(result, inline.always(plusScaled(v128.load(c, 16), v128.load(a, 16), v128.load(b, 16))), 16);
  v128.store(result, inline.always(plusScaled(v128.load(c, 32), v128.load(a, 32), v128.load(b, 32))), 32);
  v128.store(result, inline.always(plusScaled(v128.load(c, 48), v128.load(a, 48), v128.load(b, 48))), 48);
}

/** The instructions are those of src/monitor/local/program.ts. */
export function runLanes(code: usize, length: i32, registers: usize): void {
  for (let at = code, end = code + (length << 2); at < end; at += 20) {
    const operation = load<i32>(at);
    const result = registers + (load<u32>(at, 4) << 7);
    const a = registers + (load<u32>(at, 8) << 7);
    const b = registers + (load<u32>(at, 12) << 7);
    const c = registers + (load<u32>(at, 16) << 7);
    if (operation == MULTIPLY_ADD) {
      inline.always(multiplyAdd(result, a, b, c));
      inline.always(multiplyAdd(result + 64, a + 64, b + 64, c + 64));
    } else if (operation == RATIO) {
      for (let lanes: usize = 0; lanes < 128; lanes += 16) {
        const divisor = v128.load(b + lanes);
        const ratio = f32x4.div(v128.load(a + lanes), divisor);
        const flushed = v128.and(ratio, f32x4.gt(ratio, f32x4.splat(NEGLIGIBLE)));
        v128.store(result + lanes, v128.bitselect(flushed, v128.load(c + lanes), f32x4.gt(divisor, f32x4.splat(0))));
      }
    } else {
      for (let lanes: usize = 0; lanes < 128; lanes += 16) {
        const isBelow = f32x4.lt(v128.load(a + lanes), v128.load(b + lanes));
        v128.store(result + lanes, v128.and(v128.load(c + lanes), isBelow));
      }
    }
  }
}

/** Numbers from [0, 1), by four of the small fast counting generators (sfc32) whose 64 bytes of state are given. */
export function fillUniform(numbers: usize, count: i32, state: usize): void {
  let a = v128.load(state);
  let b = v128.load(state, 16);
  let c = v128.load(state, 32);
  let counter = v128.load(state, 48);
  for (let at = numbers, end = numbers + (count << 2); at < end; at += 16) {
    const output = i32x4.add(i32x4.add(a, b), counter);
    counter = i32x4.add(counter, i32x4.splat(1));
    a = v128.xor(b, i32x4.shr_u(b, 9));
    b = i32x4.add(c, i32x4.shl(c, 3));
    c = i32x4.add(v128.or(i32x4.shl(c, 21), i32x4.shr_u(c, 11)), output);
    v128.store(at, f32x4.mul(f32x4.convert_i32x4_s(i32x4.shr_u(output, 8)), f32x4.splat(<f32>1 / <f32>(1 << 24))));
  }
  v128.store(state, a);
  v128.store(state, b, 16);
  v128.store(state, c, 32);
  v128.store(state, counter, 48);
}

/**
 * Starts a sparse vector for each lane, `stride` bytes apart, and fills those in the mask. A source is three numbers: a
 * row, and the addresses of two registers. Where the second differs from the first, the difference is an entry.
 */
export function gather(vectors: usize, stride: i32, counts: usize, sources: usize, length: i32, mask: i32): void {
  memory.fill(counts, 0, 128);
  for (let source = sources, end = sources + (length << 2); source < end; source += 12) {
    const before = load<usize>(source, 4);
    const after = load<usize>(source, 8);
    let differing = 0;
    for (let lane = 0; lane < 32; lane += 4) {
      const change = f32x4.sub(v128.load(after + (lane << 2)), v128.load(before + (lane << 2)));
      differing |= i32x4.bitmask(f32x4.gt(f32x4.abs(change), f32x4.splat(FAINT))) << lane;
    }
    const row = load<i32>(source);
    for (differing &= mask; differing != 0; differing &= differing - 1) {
      const lane = ctz(differing);
      const count = load<i32>(counts + (lane << 2));
      const change = load<f32>(after + (lane << 2)) - load<f32>(before + (lane << 2));
      inline.always(putEntry(vectors + lane * stride, count, row, change));
      store<i32>(counts + (lane << 2), count + 1);
    }
  }
}
