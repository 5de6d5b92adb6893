// The choices of the simplex method: where to start, and which variables to exchange.

import { EQUATION, MARGIN, TOTAL } from '../../row-kinds';
import { enteringPosition } from '../loops/lines';
import { kindOf, rowName } from '../programs/program';
import { program } from '../proof';
import { append, cells, free, height, lineOf, pending, pivot, rowNames, width } from './tableau';
import { resetTableau } from './working-columns';

/** A smaller entry is rounding. Rows are scaled so that their coefficients are about 1 at most. */
const LEAST_PIVOT = 1e-13;

/** A small entry is taken for rounding if it is below this share of the largest at its position. */
const SMALL_PIVOT = 1e-4;
const NOISE_SHARE = 1e-10;
/** Dependent equations cancel, and leave more rounding behind. */
const NOISE_SHARE_WITH_EQUATIONS = 1e-7;

/** How far the primal ratio test lets a variable go below 0, to find a larger pivot. */
const PRIMAL_SLACK = 1e-12;

/** Puts each belief on the column where the first margin is highest, which is optimal for that row alone. */
export function start(): void {
  resetTableau(program.firstRow);
  for (let belief = 0; belief < program.beliefCount; belief++) {
    append(rowName(TOTAL, belief));
    const total = lineOf(height);
    let best = -1;
    for (let position = 2; position < width; position++) {
      if (total[position] == 1 && (best < 0 || cells[position] > cells[best])) best = position;
    }
    pivot(height, best);
  }
}

/** 1 if the line's variable has to rise to reach 0, and -1 for an equation that is missed from above. */
export function directionOf(line: i32): f64 {
  return line == height && kindOf(rowNames[pending]) >= EQUATION && lineOf(line)[0] > 0 ? -1 : 1;
}

/** Brings a line's variable to 0 at the least cost in d. False if no variable can move it. */
export function dualPivot(line: i32, slack: f64): bool {
  const position = enteringPosition(cells, lineOf(line), free, width, directionOf(line), slack, LEAST_PIVOT);
  if (position < 0) return false;
  if (isNoise(line, position)) {
    free[position] = 0;
    const found = dualPivot(line, slack);
    free[position] = 1;
    return found;
  }
  // A cost that the ratio test has let slip above 0 would make this a step backwards, and a long one if the pivot is small.
  if (cells[position] > 0 && cells[position] <= 2 * slack) cells[position] = 0;
  pivot(line, position);
  return true;
}

/** Margins are exempt: that of two nearly equal vectors has small entries in earnest. */
function isNoise(line: i32, position: i32): bool {
  const entry = abs(lineOf(line)[position]);
  if (entry >= SMALL_PIVOT || (line == height && kindOf(rowNames[pending]) == MARGIN)) return false;
  const share = program.beliefCount == 1 ? NOISE_SHARE : NOISE_SHARE_WITH_EQUATIONS;
  for (let other = 1; other < height; other++) if (entry < share * abs(lineOf(other)[position])) return true;
  return false;
}

/** Raises a nonbasic variable as far as the point stays non-negative. False if nothing stops it. */
export function primalPivot(position: i32): bool {
  const line = blockingLine(position);
  if (line > 0) pivot(line, position);
  return line > 0;
}

function blockingLine(position: i32): i32 {
  let step = Infinity;
  for (let line = 1; line < height; line++) {
    const fall = -lineOf(line)[position];
    if (fall > LEAST_PIVOT) step = min(step, (max(0, lineOf(line)[0]) + PRIMAL_SLACK) / fall);
  }
  let best = 0;
  let steepest = LEAST_PIVOT;
  for (let line = 1; line < height; line++) {
    const fall = -lineOf(line)[position];
    if (fall > steepest && lineOf(line)[0] <= step * fall) {
      best = line;
      steepest = fall;
    }
  }
  return best;
}
