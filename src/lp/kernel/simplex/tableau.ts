// A simplex tableau over the rows that are tight and the columns that were asked for. Each line gives a basic variable
// (line 0: d) as a constant (position 0) plus multiples of the nonbasic ones. A nonbasic variable is labelled by its
// column, or by ~slot if it is the slack of the row stored in that slot. A row whose slack turns basic is forgotten, so
// the height never exceeds the point's support.

import { EQUATION, MARGIN } from '../../row-kinds';
import { addScaled, copyScaled, scaledDifference } from '../loops/lines';
import { Floats, Ints, none } from '../memory';
import { kindOf } from '../programs/program';
import { program } from '../proof';

/** The most cells of the tableau, and again of its rows. A program that outgrows it goes to the fallback. */
const MAX_CELLS = 1 << 24;
const FIRST_LINES = 16;

export let height = 0;
export let width = 0;
export let stride = 0;
export let cells = none<f64>();
export let basic = none<i32>();
export let nonbasic = none<i32>();
/** By position: 1 if the variable may rise above 0, and 0 for the constant and the slacks of equations. */
export let free = none<f64>();
/** By slot. */
export let rowNames = none<i32>();
/** The slot of the row that is written out below the last line. */
export let pending = 0;
/** By slot, as the program wrote it: the coefficients and the constant. */
let rows = none<f64>();
let spareSlots = none<i32>();
let spareCount = 0;
let slotCount = 0;
let lineCapacity = 0;

export function lineOf(line: i32): Floats {
  return cells.from(line * stride);
}

export function rowIn(slot: i32): Floats {
  return rows.from(slot * stride);
}

/** Starts with some columns at 0, and d equal to one margin. If `count` is that of all columns, it needs no list. */
export function reset(margin: i32, columns: Ints, count: i32): void {
  const columnCount = program.columnCount;
  if (stride != ((columnCount + 4) & ~1)) layOut((columnCount + 4) & ~1);
  for (let entry = 0; entry < count; entry++) {
    nonbasic[2 + entry] = count == columnCount ? entry : columns[entry];
    free[2 + entry] = 1;
  }
  width = 2 + count;
  height = spareCount = pending = 0;
  slotCount = 1;
  nonbasic[0] = columnCount;
  nonbasic[1] = ~0;
  free[0] = free[width] = 0;
  free[1] = 1;
  append(margin);
  cells[1] = -1;
  height = 1;
  pending = slotCount++;
}

/** False if the tableau is as large as it may be. */
export function makeRoomForLine(): bool {
  if (height + 3 <= lineCapacity) return true;
  if (lineCapacity * stride >= MAX_CELLS) return false;
  reserveLines(2 * lineCapacity);
  return true;
}

/** Writes a row below the last line. It joins the tableau only with a pivot on that line. */
export function append(row: i32): void {
  program.writeRow(row, rowIn(pending));
  rowNames[pending] = row;
  express(rowIn(pending), kindOf(row) == MARGIN ? -1 : 0);
}

/** Writes row + ofD × d below the last line, in terms of the nonbasic variables. */
export function express(row: Floats, ofD: f64): void {
  const target = lineOf(height);
  const length = width;
  const labels = nonbasic;
  for (let position = 0; position < length; position++) {
    const label = labels[position];
    // Masking the bits avoids a branch that cannot be foreseen.
    target[position] = reinterpret<f64>(reinterpret<i64>(row[max(label, 0)]) & (<i64>(~label >> 31)));
  }
  target[length] = 0;
  if (height > 0 && ofD != 0) addScaled(target, ofD, cells, length);
  for (let line = 1; line < height; line++) {
    const factor = row[basic[line]];
    if (factor != 0) addScaled(target, factor, lineOf(line), length);
  }
}

/** Exchanges the variable of a line, which may be the appended one, with a nonbasic one. */
export function pivot(line: i32, position: i32): void {
  substitute(line, position);
  const entering = nonbasic[position];
  const isAppended = line == height;
  nonbasic[position] = isAppended ? ~pending : basic[line];
  free[position] = isAppended && kindOf(rowNames[pending]) >= EQUATION ? 0 : 1;
  if (entering >= 0) basic[line] = entering;
  else spareSlots[spareCount++] = ~entering;
  if (isAppended) {
    if (entering >= 0) height++;
    pending = spareCount > 0 ? spareSlots[--spareCount] : slotCount++;
  } else if (entering < 0) {
    basic[line] = basic[--height];
    copyScaled(lineOf(line), 1, lineOf(height), width);
  }
}

/** Solves a line for the variable at a position, and puts that into the others. */
function substitute(line: i32, position: i32): void {
  const solved = lineOf(line);
  const length = width;
  const inverse = 1 / solved[position];
  copyScaled(solved, -inverse, solved, length);
  for (let other = 0; other < height; other++) {
    const target = lineOf(other);
    const factor = target[position];
    if (other == line || factor == 0) continue;
    addScaled(target, factor, solved, length);
    target[position] = factor * inverse;
  }
  solved[position] = inverse;
}

/** Keeps the basis for the next program of a family. False if one of its tight margins is gone. */
export function carryOver(): bool {
  const shift = rowIn(pending);
  let isFirst = true;
  for (let position = 1; position < width; position++) {
    const slot = ~nonbasic[position];
    if (slot < 0 || kindOf(rowNames[slot]) != MARGIN) continue;
    if (!program.hasMargin(rowNames[slot])) return false;
    if (isFirst) copyScaled(shift, 1, rowIn(slot), program.columnCount + 1);
    program.writeRow(rowNames[slot], rowIn(slot));
    if (isFirst) scaledDifference(shift, 1, rowIn(slot), shift, program.columnCount + 1);
    isFirst = false;
  }
  if (isFirst) return false;
  express(shift, 0);
  addScaled(cells, 1, lineOf(height), width);
  return true;
}

/** Brings in a column, at 0. It acts on the basic variables only through the tight rows. */
export function addColumn(column: i32): void {
  const added = width++;
  const end = height * stride;
  for (let start = 0; start < end; start += stride) cells[start + added] = cells[start + added + 1] = 0;
  for (let position = 1; position < added; position++) {
    const coefficient = nonbasic[position] < 0 ? rowIn(~nonbasic[position])[column] : 0;
    if (coefficient == 0) continue;
    for (let start = 0; start < end; start += stride) cells[start + added] -= coefficient * cells[start + position];
  }
  nonbasic[added] = column;
  free[added] = 1;
  free[added + 1] = 0;
}

/** Takes out a nonbasic column. The last one moves into its place. */
export function dropPosition(position: i32): void {
  const last = --width;
  for (let start = 0; start < height * stride; start += stride) {
    cells[start + position] = cells[start + last];
    cells[start + last] = 0;
  }
  nonbasic[position] = nonbasic[last];
  free[position] = free[last];
  free[last] = 0;
}

function layOut(newStride: i32): void {
  stride = newStride;
  nonbasic = nonbasic.withRoom(stride);
  free = free.withRoom(stride);
  reserveLines(FIRST_LINES);
}

function reserveLines(lines: i32): void {
  cells = cells.withRoom(lines * stride);
  rows = rows.withRoom(lines * stride);
  basic = basic.withRoom(lines);
  rowNames = rowNames.withRoom(lines);
  spareSlots = spareSlots.withRoom(lines);
  lineCapacity = lines;
}
