// One instance of the WebAssembly kernel, with its memory. The sources are in ./kernel.

import { FpomdpError, TooLargeError } from '../support/errors.ts';

/** A place in the kernel's memory. */
export type Address = number;
/** WebAssembly's booleans. */
type Flag = number;

/** What kernel/exports.ts exports. */
interface Exports {
  readonly memory: WebAssembly.Memory;
  reserveBytes(earlier: Address, bytes: number): Address;
  skipSimplex(): void;
  takeSolvedCount(): number;
  takeFallbackCount(): number;

  maximizeMargin(
    margins: Address,
    count: number,
    width: number,
    floors: Address,
    floorCount: number,
    level: number,
  ): void;

  loadSwitchVectors(vectors: Address, count: number, blockCount: number): void;
  loadSwitchColumns(blocks: Address, width: number, hasFlows: boolean): void;
  loadEquationRows(starts: Address, columns: Address, values: Address): void;
  loadEquationColumns(starts: Address, rows: Address, values: Address): void;
  loadEquationConstants(constants: Address, sharedCount: number, balanceCount: number): void;
  provesNoSwitch(from: number, to: number, tolerance: number): Flag;

  // The LP in hand, or the last one.
  lowerBound(): number;
  upperBound(): number;
  denseWitness(): Address;
  isSettled(): Flag;
  columnCount(): number;
  firstRow(): number;
  listRows(): Address;
  writeRow(name: number): Address;
  claimPoint(point: Address): void;
  claimWeights(names: Address, weights: Address, count: number): void;
}

/** What kernel/host.ts asks for. */
export interface Host {
  checkpoint(): void;
  solveOutside(): void;
}

const FAILURES = {
  outOfMemory(bytes: number): never {
    throw new TooLargeError(`The LP kernel has no room for a table of ${Math.ceil(bytes / 2 ** 20)} MB.`);
  },
  outOfRange(): never {
    throw new FpomdpError('The values have grown beyond 1e300. Scale the rewards down.');
  },
};

/** Arrays go in under a name. Each name has its own place, which holds the array until the name is used again. */
export class Instance {
  readonly exports: Exports;
  private readonly places = new Map<string, Address>();

  constructor(module: WebAssembly.Module, host: Host) {
    const { exports } = new WebAssembly.Instance(module, { host: { ...host, ...FAILURES } });
    this.exports = exports as unknown as Exports;
  }

  /** A view, which lasts until the next call of the kernel. */
  floats(address: Address, length: number): Float64Array {
    return new Float64Array(this.exports.memory.buffer, address, length);
  }

  integers(address: Address, length: number): Int32Array {
    return new Int32Array(this.exports.memory.buffer, address, length);
  }

  reserve(name: string, bytes: number): Address {
    const address = this.exports.reserveBytes(this.places.get(name) ?? 0, bytes);
    this.places.set(name, address);
    return address;
  }

  put(name: string, array: Float64Array | Int32Array): Address {
    const address = this.reserve(name, array.byteLength);
    (array instanceof Float64Array ? this.floats(address, array.length) : this.integers(address, array.length)).set(
      array,
    );
    return address;
  }

  /** Vectors of one width, one after another, with room for `spare` more. */
  putAll(name: string, vectors: readonly Float64Array[], width: number, spare = 0): Address {
    const address = this.reserve(name, (vectors.length + spare) * width * Float64Array.BYTES_PER_ELEMENT);
    const cells = this.floats(address, vectors.length * width);
    vectors.forEach((vector, index) => cells.set(vector, index * width));
    return address;
  }
}
