// The equations of a switch LP, as ../../load-geometry.ts lays them out.

import { WITNESS_SLACK } from '../../tolerances';
import { clearLine } from '../loops/lines';
import { Floats, Ints, none } from '../memory';
import { spend } from '../work';
import { Point } from './point';
import { NO_ROW } from './program';

/** Sparse lines: the entries of line i run from starts[i] to starts[i + 1]. */
class SparseLines {
  starts: Ints = none<i32>();
  places: Ints = none<i32>();
  values: Floats = none<f64>();

  load(starts: Ints, places: Ints, values: Floats): void {
    this.starts = starts;
    this.places = places;
    this.values = values;
  }
}

const byRow = new SparseLines();
/** A point has few columns that are not 0, so it is checked by column. */
const byColumn = new SparseLines();
/** The equations are numbered: the shared rows, the balance of b, the balance of b'. */
let sharedCount = 0;
let balanceCount = 0;
let constants = none<f64>();
let misses = none<f64>();
/** By how much the last point missed the equation that it missed most. */
export let largestMiss: f64 = 0;

export function loadEquationRows(starts: Ints, columns: Ints, values: Floats): void {
  byRow.load(starts, columns, values);
}

export function loadEquationColumns(starts: Ints, rows: Ints, values: Floats): void {
  byColumn.load(starts, rows, values);
}

export function loadEquationConstants(byEquation: Floats, shared: i32, balance: i32): void {
  constants = byEquation;
  sharedCount = shared;
  balanceCount = balance;
  misses = misses.withRoom(equationCount());
}

export function equationCount(): i32 {
  return sharedCount + 2 * balanceCount;
}

export function writeEquation(equation: i32, cells: Floats, width: i32): void {
  clearLine(cells, 2 * width);
  cells[2 * width] = constants[equation];
  const isSecond = equation >= sharedCount + balanceCount;
  const row = isSecond ? equation - balanceCount : equation;
  for (let entry = byRow.starts[row]; entry < byRow.starts[row + 1]; entry++) {
    const column = byRow.places[entry];
    cells[column + (isSecond ? width : 0)] += byRow.values[entry];
    if (row < sharedCount) cells[column + width] -= byRow.values[entry];
  }
}

/** The equation that the point misses by most, or NO_ROW if it meets all. */
export function mostMissedEquation(point: Point, width: i32): i32 {
  const count = equationCount();
  const rows = byColumn.places;
  const values = byColumn.values;
  spend(count);
  for (let equation = 0; equation < count; equation++) misses[equation] = constants[equation];
  for (let entry = 0; entry < point.size; entry++) {
    const isSecond = point.columns[entry] >= width;
    const column = point.columns[entry] - (isSecond ? width : 0);
    const mass = point.masses[entry];
    for (let place = byColumn.starts[column], end = byColumn.starts[column + 1]; place < end; place++) {
      const row = rows[place];
      if (!isSecond) misses[row] += mass * values[place];
      else if (row < sharedCount) misses[row] -= mass * values[place];
      else misses[row + balanceCount] += mass * values[place];
    }
  }
  let worst = NO_ROW;
  largestMiss = WITNESS_SLACK;
  for (let equation = 0; equation < count; equation++) {
    if (abs(misses[equation]) <= largestMiss) continue;
    largestMiss = abs(misses[equation]);
    worst = equation;
  }
  return worst;
}
