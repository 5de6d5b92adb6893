// The choices of the simplex method: where to start, and which variables to exchange.

import { EQUATION, kindOf, MARGIN, type Program, rowName, TOTAL } from '../programs/program.ts';
import { loops } from '../simd/loops.ts';
import type { Tableau } from './tableau.ts';

/** A smaller entry is rounding. Rows are scaled so that their coefficients are about 1 at most. */
const LEAST_PIVOT = 1e-13;

/** A basic variable counts as negative below this. */
const NEGATIVE = -1e-13;

/** A small entry is taken for rounding if it is below this share of the largest at its position. */
const SMALL_PIVOT = 1e-4;
const NOISE_SHARE = 1e-7;

/** How far the primal ratio test lets a variable go below 0, to find a larger pivot. */
const PRIMAL_SLACK = 1e-12;

/** Puts each belief on the column where the first margin is highest, which is optimal for that row alone. */
export function start(tableau: Tableau, program: Program, columns: readonly number[] | null): void {
  tableau.reset(program, program.firstRow, columns);
  const cells = tableau.cells.view;
  for (let belief = 0; belief < program.beliefCount; belief++) {
    tableau.append(program, rowName(TOTAL, belief));
    const total = tableau.height * tableau.stride;
    let best = -1;
    for (let position = 2; position < tableau.width; position++) {
      if (cells[total + position] === 1 && (best < 0 || cells[position] > cells[best])) best = position;
    }
    tableau.pivot(tableau.height, best);
  }
}

/** The line of the most negative basic variable, or 0 if the point is non-negative. */
export function negativeLine({ cells, height, stride }: Tableau): number {
  let worst = 0;
  let least = NEGATIVE;
  for (let line = 1; line < height; line++) {
    if (cells.view[line * stride] < least) {
      least = cells.view[line * stride];
      worst = line;
    }
  }
  return worst;
}

/** 1 if the line's variable has to rise to reach 0, and -1 for an equation that is missed from above. */
export function directionOf(tableau: Tableau, line: number): number {
  const isEquation = line === tableau.height && kindOf(tableau.rowNames.view[tableau.pending]) >= EQUATION;
  return isEquation && tableau.cells.view[line * tableau.stride] > 0 ? -1 : 1;
}

/** Brings a line's variable to 0 at the least cost in d. False if no variable can move it. */
export function dualPivot(tableau: Tableau, line: number, slack: number): boolean {
  const { cells, free, stride, width } = tableau;
  const lineAt = cells.address + 8 * line * stride;
  const sign = directionOf(tableau, line);
  const position = loops.enteringPosition(cells.address, lineAt, free.address, width, sign, slack, LEAST_PIVOT);
  if (position < 0) return false;
  if (isNoise(tableau, line, position)) {
    free.view[position] = 0;
    const found = dualPivot(tableau, line, slack);
    free.view[position] = 1;
    return found;
  }
  // A cost that the ratio test has let slip above 0 would make this a step backwards, and a long one if the pivot is small.
  if (cells.view[position] > 0 && cells.view[position] <= 2 * slack) cells.view[position] = 0;
  tableau.pivot(line, position);
  return true;
}

/** Margins are exempt: that of two nearly equal vectors has small entries in earnest. */
function isNoise({ cells, rowNames, pending, height, stride }: Tableau, line: number, position: number): boolean {
  const entry = Math.abs(cells.view[line * stride + position]);
  if (entry >= SMALL_PIVOT || (line === height && kindOf(rowNames.view[pending]) === MARGIN)) return false;
  for (let other = 1; other < height; other++) {
    if (entry < NOISE_SHARE * Math.abs(cells.view[other * stride + position])) return true;
  }
  return false;
}

/** Raises the variable that adds most to d, as far as the point stays non-negative. False if none adds anything. */
export function primalPivot(tableau: Tableau, slack: number): boolean {
  const position = risingPosition(tableau, slack);
  const line = position < 0 ? 0 : blockingLine(tableau, position);
  if (line > 0) tableau.pivot(line, position);
  return line > 0;
}

/** The nonbasic variable that would add most to d, or -1 if the basis is optimal. */
export function risingPosition(tableau: Tableau, slack: number): number {
  const cells = tableau.cells.view;
  let position = -1;
  let gain = slack;
  for (let other = 1; other < tableau.width; other++) {
    if (cells[other] * tableau.free.view[other] > gain) {
      gain = cells[other];
      position = other;
    }
  }
  return position;
}

function blockingLine({ cells: { view: cells }, height, stride }: Tableau, position: number): number {
  let step = Infinity;
  for (let start = stride; start < height * stride; start += stride) {
    const fall = -cells[start + position];
    if (fall > LEAST_PIVOT) step = Math.min(step, (Math.max(0, cells[start]) + PRIMAL_SLACK) / fall);
  }
  let best = 0;
  let steepest = LEAST_PIVOT;
  for (let line = 1; line < height; line++) {
    const fall = -cells[line * stride + position];
    if (fall > steepest && cells[line * stride] <= step * fall) {
      best = line;
      steepest = fall;
    }
  }
  return best;
}

/** Works out the same basis afresh from the program's rows, which sheds the rounding of earlier pivots. */
export function rebuild(tableau: Tableau, program: Program, columns: readonly number[] | null): boolean {
  const wanted = new Set(tableau.basic.view.subarray(1, tableau.height));
  const tight = Array.from(tableau.nonbasic.view.subarray(0, tableau.width))
    .flatMap((label, position) => (label < 0 ? [{ row: tableau.rowNames.view[~label], position }] : []))
    .sort((a, b) => tableau.cells.view[a.position] - tableau.cells.view[b.position])
    .map(({ row }) => row);
  const heaviest = tight.find((row) => kindOf(row) === MARGIN);
  if (heaviest === undefined) return false;
  tableau.reset(program, heaviest, columns);
  for (const row of tight) {
    if (row === heaviest) continue;
    tableau.append(program, row);
    const position = largestEntry(tableau, wanted);
    if (position < 0) return false;
    tableau.pivot(tableau.height, position);
  }
  return true;
}

function largestEntry({ cells, nonbasic, height, stride, width }: Tableau, columns: ReadonlySet<number>): number {
  let best = -1;
  let largest = 0;
  for (let position = 1; position < width; position++) {
    const size = Math.abs(cells.view[height * stride + position]);
    if (size > largest && columns.has(nonbasic.view[position])) {
      best = position;
      largest = size;
    }
  }
  return best;
}
