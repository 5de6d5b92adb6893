// Sets vectors against all others and drops none, so that no verdict depends on another and threads can share the work.

import { Floats, Ints } from '../../lp/kernel/memory';
import { marginProgram as program } from '../../lp/kernel/programs/margin-program';
import { Point } from '../../lp/kernel/programs/point';
import { indexOf, NO_ROW } from '../../lp/kernel/programs/program';
import { aimAtVerdict, lower, marginsUsed, marginsUsedCount, threshold, upper } from '../../lp/kernel/proof';
import { boundLead, noteError } from './pruning-error';

const hint = new Point();

/**
 * For each id from `first` to `end` it writes a list of width + 1 places, ended by NO_ROW unless it is full. That holds
 * rivals that cover the vector, none if it is strictly below the others, or the vector itself if no cover was found.
 */
export function screen(first: i32, end: i32, tolerance: f64, hints: Floats, leads: Ints, covers: Ints): void {
  const width = program.width;
  program.rivals.forgetRecent();
  aimAtVerdict(program, tolerance);
  for (let id = end - 1; id >= first; id--) {
    const cover = covers.from((id - first) * (width + 1));
    for (let place = 0; place <= width; place++) cover[place] = NO_ROW;
    program.setOwn(program.vectorOf(id));
    program.rivals.setHidden(id, true);
    hint.load(hints.from((id - first) * width), width);
    leads[id - first] = program.leadsAt(hint, threshold) || leadsByLp(id, cover);
    program.rivals.setHidden(id, false);
  }
}

function leadsByLp(id: i32, cover: Ints): bool {
  const excess = program.startFromClosest();
  if (excess <= threshold) {
    if (excess >= 0) cover[0] = indexOf(program.firstRow);
    noteError(excess);
    return false;
  }
  boundLead();
  if (upper <= threshold) noteError(upper);
  if (upper > threshold || marginsUsedCount > program.width + 1) cover[0] = id;
  else if (upper >= 0) for (let at = 0; at < marginsUsedCount; at++) cover[at] = indexOf(marginsUsed[at]);
  return lower > threshold;
}
