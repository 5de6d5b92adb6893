// The columns of a wide program that the tableau holds. The others stay at 0 until the weights call for them.

import { Floats, none } from '../memory';
import { program } from '../proof';
import { reset } from './tableau';

/** Up to this many columns, a tableau holds them all. */
const MAX_WHOLE = 128;

/** A round brings in this many columns, and one more for every few lines of the tableau. */
const BATCH = 16;
const LINES_PER_EXTRA_COLUMN = 4;

export let holdsAllColumns = true;
export let workingColumns = none<i32>();
export let workingCount = 0;
/** By column of a belief. */
let isWorking = none<bool>();
let firstMargin = none<f64>();

export function chooseFirstColumns(): void {
  const columnCount = program.columnCount;
  // A flow needs whole paths, which single columns do not give.
  holdsAllColumns = columnCount <= MAX_WHOLE || program.hasFlows;
  workingCount = holdsAllColumns ? columnCount : 0;
  if (holdsAllColumns) return;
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
