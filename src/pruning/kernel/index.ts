// Pruning, in AssemblyScript. It solves its many small LPs without leaving WebAssembly, so scripts/build/kernel.ts
// compiles it into one module with the LP kernel. ../engines.ts says what it exports.

import { firstIds } from '../../lp/kernel/ids';
import { Floats, Ints } from '../../lp/kernel/memory';
import { marginProgram } from '../../lp/kernel/programs/margin-program';
import { inside } from './leader';
import { sweep } from './sweep';

export * from '../../lp/kernel/exports';
export { crossSum } from './cross-sum';
export { takeLargestError } from './pruning-error';
export { screen } from './screen';

export function upperSurface(
  vectors: Floats,
  count: i32,
  width: i32,
  sure: i32,
  tolerance: f64,
  kept: Ints,
  beliefs: Floats,
  hasHints: bool,
): i32 {
  marginProgram.begin(vectors, count, width, 0, tolerance);
  inside.clear(0);
  return sweep(firstIds(count), count, sure, tolerance, kept, beliefs, hasHints);
}

export function loadForScreening(vectors: Floats, count: i32, width: i32, tolerance: f64): void {
  marginProgram.begin(vectors, count, width, 0, tolerance);
  marginProgram.loadRivals(firstIds(count), count, true);
}
