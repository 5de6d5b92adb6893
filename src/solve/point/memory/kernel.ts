// One instance of the WebAssembly kernel, whose sources are in ../kernel.

import { compiledModule } from '../../../support/wasm.ts';
import { BINARY } from '../generated/binary.ts';
import type { Address } from './heap.ts';

/** WebAssembly's booleans. */
type Flag = number;

/** What kernel/index.ts exports. Each name is that of a record in kernel/records.ts, or of an array of numbers. */
export interface Kernel {
  attach(workspace: Address, valueUnit: number): void;
  workDone(): number;
  joinCrew(job: Address): void;
  help(): void;
  disband(): void;

  // Dense arrays.
  addScaled(target: Address, base: Address, factor: number, values: Address, count: number): void;
  raise(target: Address, values: Address, count: number): void;
  covers(one: Address, other: Address, count: number): Flag;
  largestRise(before: Address, after: Address, count: number): number;
  applyPasses(passes: Address, count: number, source: Address, target: Address): void;
  pull(transition: Address, sensors: Address, target: Address): void;

  // Beliefs, and tallies of them.
  dot(belief: Address, values: Address): number;
  isSameBelief(stored: Address, other: Address): Flag;
  normalize(target: Address, source: Address): void;
  addToTally(tally: Address, belief: Address, scale: number): void;
  beliefOfTally(target: Address, tally: Address, size: number): void;
  fadeTally(tally: Address, size: number, factor: number, least: number): void;
  gainAtTally(tally: Address, before: Address, after: Address, size: number): number;

  // The lower bound.
  copyColumn(matrix: Address, column: number): void;
  bestColumn(matrix: Address, belief: Address, isExact: boolean): number;
  valueOfBest(): number;

  // The upper bound.
  planesAt(bound: Address, belief: Address, sums: Address): void;
  upperAt(bound: Address, belief: Address): number;
  addTooth(bound: Address, tooth: Address): void;
  upperWithout(bound: Address, tooth: Address): number;
  removeTooth(bound: Address, tooth: Address): void;
  informedBackup(step: Address, next: Address, discount: number, room: Address, target: Address): void;

  // Next beliefs. `next` lists the cells of the next stage.
  expand(belief: Address, step: Address, next: Address, leastShare: number): number;
  lengthOfShape(): number;
  lowerOfLeaves(next: Address, isExact: boolean): number;
  upperOfLeaves(next: Address): number;
  planEstimates(
    belief: Address,
    count: number,
    next: Address,
    discount: number,
    leastShare: number,
    isExact: boolean,
  ): void;
  actionUppers(belief: Address, count: number, next: Address, discount: number, leastShare: number): void;
  actionUpper(belief: Address, step: Address, next: Address, discount: number, leastShare: number): number;
}

export function kernelOn(memory: WebAssembly.Memory): Kernel {
  return new WebAssembly.Instance(compiledModule(BINARY), { env: { memory } }).exports as unknown as Kernel;
}
