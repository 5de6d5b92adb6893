// One instance of the kernel in ./kernel, and the arrays in its memory. An array's `byteOffset` is its address.

import { compiledModule } from '../../support/wasm.ts';
import { BINARY } from './generated/binary.ts';

export type Address = number;

/** What kernel/index.ts exports. */
interface Kernel {
  readonly memory: WebAssembly.Memory;
  addRows(result: Address, start: Address, matrix: Address, width: number, entries: Address, count: number): void;
  addToRows(matrix: Address, width: number, entries: Address, count: number, vector: Address): void;
  adamStep(
    weights: Address,
    gradient: Address,
    means: Address,
    squares: Address,
    count: number,
    rate: number,
    meanDecay: number,
    squareDecay: number,
  ): void;
  blend(average: Address, latest: Address, count: number, share: number): void;
  runLanes(code: Address, length: number, registers: Address): void;
  fillUniform(numbers: Address, count: number, state: Address): void;
  gather(vectors: Address, stride: number, counts: Address, sources: Address, length: number, mask: number): void;
  criticOutput(weights: Address, sums: Address, entries: Address, count: number): number;
  criticOutputAfter(weights: Address, sums: Address, entries: Address, count: number): number;
  criticGradient(gradient: Address, weights: Address, entries: Address, count: number, target: number): void;
}

const PAGE_BYTES = 2 ** 16;
const CACHE_LINE_BYTES = 64;

export class Machine {
  readonly kernel = new WebAssembly.Instance(compiledModule(BINARY)).exports as unknown as Kernel;
  private end: number;

  /** The memory is taken at once, since growing it would detach every array. Pages cost nothing until they are used. */
  constructor(bytes: number) {
    this.end = PAGE_BYTES * this.kernel.memory.grow(Math.ceil(bytes / PAGE_BYTES));
  }

  floats(length: number): Float32Array {
    const array = new Float32Array(this.kernel.memory.buffer, this.end, length);
    this.end += CACHE_LINE_BYTES * Math.ceil(array.byteLength / CACHE_LINE_BYTES);
    return array;
  }

  integers(contents: ArrayLike<number>): Int32Array {
    const { buffer, byteOffset } = this.floats(contents.length);
    const array = new Int32Array(buffer, byteOffset, contents.length);
    array.set(contents);
    return array;
  }
}
