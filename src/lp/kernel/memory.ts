// Arrays without bounds checks. Nothing is freed: each array belongs to something that lasts, and only grows.

import { outOfMemory } from './host';

const PAGE_BYTES: i64 = 1 << 16;
/** Below 2 GB, so that every address is a positive 32-bit integer. */
const MAX_HEAP_BYTES: i64 = 2040 << 20;
const MAX_ARRAY_BYTES: i64 = 1000 << 20;

/** An array starts on a cache line, with its capacity before it and a line to spare after it, for SIMD to overrun. */
const LINE_BYTES: usize = 64;

/** A pointer to numbers. */
@unmanaged
export class Cells<T> {
  @inline
  get address(): usize {
    return changetype<usize>(this);
  }

  @inline
  @operator('[]')
  get(index: i32): T {
    return load<T>(this.address + ((<usize>index) << alignof<T>()));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: T): void {
    store<T>(this.address + ((<usize>index) << alignof<T>()), value);
  }

  @inline
  from(index: i32): Cells<T> {
    return changetype<Cells<T>>(this.address + ((<usize>index) << alignof<T>()));
  }

  /** This array, or a larger copy. It must be `none()` or come from an earlier call. */
  @inline
  withRoom(length: i32): Cells<T> {
    return changetype<Cells<T>>(reserve(this.address, (<i64>length) << alignof<T>()));
  }
}

export type Floats = Cells<f64>;
export type Ints = Cells<i32>;

export function none<T>(): Cells<T> {
  return changetype<Cells<T>>(0);
}

export function reserve(address: usize, bytes: i64): usize {
  const capacity = address == 0 ? 0 : load<i32>(address - 4);
  return bytes <= capacity ? address : moved(address, capacity, bytes);
}

function moved(address: usize, capacity: i32, needed: i64): usize {
  const bytes = max(needed, min(2 * <i64>capacity, MAX_ARRAY_BYTES));
  const end = <i64>heap.alloc(0) + bytes + PAGE_BYTES;
  // The allocator would double the memory, and trap where it cannot.
  const pages = <i32>(end / PAGE_BYTES) + 1 - memory.size();
  if (bytes > MAX_ARRAY_BYTES || end > MAX_HEAP_BYTES || (pages > 0 && memory.grow(pages) < 0))
    outOfMemory(<f64>needed);
  const target = (heap.alloc(<usize>bytes + 2 * LINE_BYTES) + LINE_BYTES) & ~(LINE_BYTES - 1);
  store<i32>(target - 4, <i32>bytes);
  memory.copy(target, address, capacity);
  return target;
}
