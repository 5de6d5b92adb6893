// The LP in hand, for the general solver: its rows go out, and a point and weights come back to be checked.

import { TOTAL } from '../row-kinds';
import { Floats, Ints, none } from './memory';
import { rowName } from './programs/program';
import { addToSum, candidate, clearSum, offerCandidate, offerSum, program } from './proof';

let names = none<i32>();
let cells = none<f64>();

export function columnCount(): i32 {
  return program.columnCount;
}

export function firstRow(): i32 {
  return program.firstRow;
}

/** The number of rows, and after it their names. */
export function listRows(): Ints {
  names = names.withRoom(1 + program.rowCount + program.beliefCount);
  let count = program.listRows(names.from(1));
  for (let belief = 0; belief < program.beliefCount; belief++) names[++count] = rowName(TOTAL, belief);
  names[0] = count;
  return names;
}

export function writeRow(row: i32): Floats {
  cells = cells.withRoom(program.columnCount + 1);
  program.writeRow(row, cells);
  return cells;
}

export function claimPoint(dense: Floats): void {
  candidate.load(dense, program.columnCount);
  offerCandidate(-Infinity);
}

export function claimWeights(rows: Ints, weights: Floats, count: i32): void {
  clearSum(count);
  for (let at = 0; at < count; at++) if (weights[at] != 0) addToSum(rows[at], writeRow(rows[at]), weights[at]);
  offerSum();
}
