// The memory that the kernel works on. It is shared, so other threads can work on it too, and a view of it outlasts
// its growth. Blocks are handed out by size class, and a freed one serves the next of its class.

import { TooLargeError } from '../../../support/errors.ts';
import { areEqual, hashOf } from '../hash.ts';

/** A place in the heap. 0 is null. */
export type Address = number;

const PAGE_BYTES = 2 ** 16;
/** As in kernel/asconfig.json. It is below 2 GB, so that every address is a positive 32-bit integer. */
const MAX_PAGES = 32767;
const FIRST_PAGES = 16;
export const MAX_HEAP_BYTES = MAX_PAGES * PAGE_BYTES;
const LINE_BYTES = 64;

export class Heap {
  readonly memory = new WebAssembly.Memory({ initial: FIRST_PAGES, maximum: MAX_PAGES, shared: true });
  /** All of it. Read these anew after an allocation. */
  i32 = new Int32Array(this.memory.buffer);
  f64 = new Float64Array(this.memory.buffer);
  /** In use. */
  bytes = 0;
  private top = LINE_BYTES;
  private readonly freed = new Map<number, Address[]>();
  private readonly constants = new Map<number, Address[]>();

  /** Its contents are arbitrary. */
  allocate(bytes: number): Address {
    const size = classOf(bytes);
    this.bytes += size;
    return this.freed.get(size)?.pop() ?? this.fresh(size);
  }

  /** Fresh memory holds zeros already, and takes no room until it is written. */
  zeros(bytes: number): Address {
    const size = classOf(bytes);
    this.bytes += size;
    const used = this.freed.get(size)?.pop();
    if (used === undefined) return this.fresh(size);
    this.i32.fill(0, used >> 2, (used + size) >> 2);
    return used;
  }

  free(address: Address, bytes: number): void {
    const size = classOf(bytes);
    this.bytes -= size;
    const list = this.freed.get(size);
    if (list === undefined) this.freed.set(size, [address]);
    else list.push(address);
  }

  floats(address: Address, length: number): Float64Array {
    return this.f64.subarray(address >> 3, (address >> 3) + length);
  }

  integers(address: Address, length: number): Int32Array {
    return this.i32.subarray(address >> 2, (address >> 2) + length);
  }

  copyFloats(target: Address, source: Address, length: number): void {
    this.f64.copyWithin(target >> 3, source >> 3, (source >> 3) + length);
  }

  /** A record of kernel/records.ts, or a list of addresses. */
  record(fields: readonly number[]): Address {
    const address = this.allocate(4 * fields.length);
    this.i32.set(fields, address >> 2);
    return address;
  }

  /** A copy that never changes. Equal ones are stored once, so their addresses are equal too. */
  constant(array: Int32Array | Float64Array | readonly number[]): Address {
    const words =
      array instanceof Float64Array || array instanceof Int32Array
        ? new Int32Array(array.buffer, array.byteOffset, array.byteLength >> 2)
        : Int32Array.from(array);
    const hash = hashOf(words) * 2 ** 22 + (words.length % 2 ** 22);
    const alike = this.constants.get(hash) ?? [];
    const known = alike.find((address) => areEqual(this.integers(address, words.length), words));
    if (known !== undefined) return known;
    const address = this.allocate(words.byteLength);
    this.i32.set(words, address >> 2);
    this.constants.set(hash, [...alike, address]);
    return address;
  }

  private fresh(size: number): Address {
    const address = size < 4 * LINE_BYTES ? this.top : Math.ceil(this.top / LINE_BYTES) * LINE_BYTES;
    const pages = this.i32.byteLength / PAGE_BYTES;
    const needed = Math.ceil((address + size + LINE_BYTES) / PAGE_BYTES);
    if (needed > MAX_PAGES)
      throw new TooLargeError('Point-based solving needs more than the 2 GB that it can address.');
    if (needed > pages) {
      this.memory.grow(Math.min(MAX_PAGES, Math.max(needed, Math.ceil(1.25 * pages))) - pages);
      this.i32 = new Int32Array(this.memory.buffer);
      this.f64 = new Float64Array(this.memory.buffer);
    }
    this.top = address + size;
    return address;
  }
}

/** Rounds up by at most an eighth. */
function classOf(bytes: number): number {
  const step = bytes > MAX_HEAP_BYTES ? 1 : 1 << Math.max(4, 28 - Math.clz32(bytes));
  return Math.max(1, Math.ceil(bytes / step)) * step;
}
