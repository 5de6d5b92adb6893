// The LP kernel, in AssemblyScript, as ../instance.ts calls it. It is compiled as part of src/pruning/kernel.
// A whole number is a 32-bit integer here unless its type says otherwise, so 1 / 16 is 0.

import { GENERAL_SOLVER_SHARE, OPTIMALITY_GAP } from '../tolerances';
import { firstIds } from './ids';
import { Floats, Ints, none, reserve } from './memory';
import { marginProgram } from './programs/margin-program';
import { switchProgram } from './programs/switch-program';
import { aimAt, aimAtVerdict, lower, program, upper, witness } from './proof';
import { solve } from './solve';

export { claimPoint, claimWeights, columnCount, firstRow, listRows, writeRow } from './claims';
export { loadEquationColumns, loadEquationConstants, loadEquationRows } from './programs/equations';
export { isSettled } from './proof';
export { skipSimplex, takeFallbackCount, takeSolvedCount } from './solve';

let dense = none<f64>();

export function reserveBytes(address: usize, bytes: f64): usize {
  return reserve(address, <i64>bytes);
}

/** The margins are taken for a zero vector's leads over rivals. That vector takes the spare row after them. */
export function maximizeMargin(
  margins: Floats,
  count: i32,
  width: i32,
  floors: Floats,
  floorCount: i32,
  level: f64,
): void {
  for (let cell = 0; cell < count * width; cell++) margins[cell] = -margins[cell];
  for (let column = 0; column < width; column++) margins[count * width + column] = 0;
  marginProgram.begin(margins, count + 1, width, floorCount, 0);
  for (let floor = 0; floor < floorCount; floor++) marginProgram.pushFloor(floors.from(floor * width));
  marginProgram.loadRivals(firstIds(count), count, false);
  marginProgram.setOwn(marginProgram.vectorOf(count));
  marginProgram.startFromClosest();
  aimAt(marginProgram, level, OPTIMALITY_GAP * marginProgram.scale);
  solve();
}

export function loadSwitchVectors(vectors: Floats, count: i32, blockCount: i32): void {
  switchProgram.loadVectors(vectors, firstIds(count), count, blockCount);
}

export function loadSwitchColumns(blocks: Ints, width: i32, hasFlows: bool): void {
  switchProgram.loadColumns(blocks, width, hasFlows);
}

export function provesNoSwitch(from: i32, to: i32, tolerance: f64): bool {
  switchProgram.choosePair(from, to);
  aimAtVerdict(switchProgram, tolerance);
  solve(tolerance >= GENERAL_SOLVER_SHARE * switchProgram.scale);
  return upper <= tolerance;
}

export function lowerBound(): f64 {
  return lower;
}

export function upperBound(): f64 {
  return upper;
}

export function denseWitness(): Floats {
  dense = dense.withRoom(program.columnCount);
  witness.writeTo(dense, program.columnCount);
  return dense;
}
