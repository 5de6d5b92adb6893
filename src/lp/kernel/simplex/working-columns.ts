// Column generation (Hansen and Bowman 2020): the tableau holds only some columns of a wide program, and the others stay
// at 0 until the weights call for them. It gains little where a witness needs most of them.

import { Floats, none } from '../memory';
import { program } from '../proof';
import { cells, dropPosition, nonbasic, reset, width as positionCount } from './tableau';

/** Up to this many columns, a tableau holds them all. */
const MAX_WHOLE = 128;

/** A round brings in this many columns, and one more for every few lines of the tableau. */
const BATCH = 16;
const LINES_PER_EXTRA_COLUMN = 4;

/** A column is let go if it would cost d this much, which is far beyond rounding. */
const HOPELESS_COST = -1e-6;

/** Up to `allowance` columns none is let go. It grows each time, or the same ones could come and go for ever. */
const ALLOWANCE_STEP = 24;
let allowance = 0;

export let isWide = false;
export let holdsAllColumns = true;
export let workingColumns = none<i32>();
export let workingCount = 0;
/** By column of a belief. */
let isWorking = none<bool>();
/** By column of a belief, on how many beliefs it is hopeless. */
let hopeless = none<u8>();
let firstMargin = none<f64>();

export function chooseFirstColumns(): void {
  const columnCount = program.columnCount;
  isWide = columnCount > MAX_WHOLE;
  // A flow needs whole paths, which single columns do not give.
  holdsAllColumns = !isWide || program.hasFlows;
  workingCount = holdsAllColumns ? columnCount : 0;
  if (holdsAllColumns) return;
  allowance = MAX_WHOLE;
  workingColumns = workingColumns.withRoom(columnCount + 1);
  isWorking = isWorking.withRoom(program.width);
  memory.fill(isWorking.address, 0, program.width);
  firstMargin = firstMargin.withRoom(columnCount + 1);
  program.writeRow(program.firstRow, firstMargin);
  addBestColumns(firstMargin, -Infinity, 0);
}

export function resetTableau(margin: i32): void {
  reset(margin, workingColumns, workingCount);
}

/** Keeps the tableau narrow. The weights can call a column back. */
export function dropHopelessColumns(): void {
  if (holdsAllColumns || workingCount <= allowance) return;
  allowance += ALLOWANCE_STEP;
  const width = program.width;
  hopeless = hopeless.withRoom(width);
  for (let at = 0; at < workingCount; at++) hopeless[workingColumns[at] % width] = 0;
  for (let position = 1; position < positionCount; position++) {
    if (nonbasic[position] < 0 || cells[position] >= HOPELESS_COST) continue;
    const column = nonbasic[position] % width;
    hopeless[column] += 1;
    if (<i32>hopeless[column] == program.beliefCount) isWorking[column] = false;
  }
  for (let position = positionCount - 1; position >= 1; position--) {
    if (nonbasic[position] >= 0 && !isWorking[nonbasic[position] % width]) dropPosition(position);
  }
  const count = workingCount;
  workingCount = 0;
  for (let at = 0; at < count; at++) {
    if (isWorking[workingColumns[at] % width]) workingColumns[workingCount++] = workingColumns[at];
  }
}

/** Lists the columns that gain most, and gives their number. Both beliefs get each, so that they can be equal. */
export function addBestColumns(gains: Floats, leastGain: f64, height: i32): i32 {
  if (holdsAllColumns) return 0;
  const width = program.width;
  const seconds = gains.from(program.columnCount - width);
  const most = BATCH + height / LINES_PER_EXTRA_COLUMN;
  const best = workingColumns.from(workingCount);
  let count = 0;
  for (let column = 0; column < width; column++) {
    if ((gains[column] <= leastGain && seconds[column] <= leastGain) || isWorking[column]) continue;
    const gain = max(gains[column], seconds[column]);
    if (count < most) count++;
    let place = count - 1;
    for (; place > 0 && max(gains[best[place - 1]], seconds[best[place - 1]]) < gain; place--) {
      best[place] = best[place - 1];
    }
    best[place] = column;
    if (count == most) leastGain = max(gains[best[most - 1]], seconds[best[most - 1]]);
  }
  for (let at = 0; at < count; at++) {
    isWorking[best[at]] = true;
    if (program.beliefCount == 2) best[count + at] = best[at] + width;
  }
  workingCount += count * program.beliefCount;
  return count * program.beliefCount;
}
