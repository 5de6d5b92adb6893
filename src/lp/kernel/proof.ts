// The LP in hand: what is asked of it, and what is proved. Only the checks here move the bounds. They read the program's
// own rows and nothing of a solver's working, so a wrong point or a wrong weight can make a bound weak, but not false.

import { EQUATION, MARGIN } from '../row-kinds';
import { ROUNDING_SHARE, VERDICT_GAP, WITNESS_SLACK } from '../tolerances';
import { addScaled, clearLine, largestOf } from './loops/lines';
import { Floats, none } from './memory';
import { marginProgram } from './programs/margin-program';
import { Point } from './programs/point';
import { kindOf, NO_ROW, Program } from './programs/program';

export let program: Program = marginProgram;
/** It suffices to show on which side of this the optimum lies. NaN asks for the optimum. */
export let threshold: f64 = 0;
/** It also suffices to bring the bounds this close. */
export let gap: f64 = 0;

export let lower: f64 = 0;
/** Where `lower` is reached, unless that is -Infinity. */
export let witness = new Point();
export let upper: f64 = 0;
/** The margins from which `upper` follows. */
export let marginsUsed = none<i32>();
export let marginsUsedCount = 0;

/** What a solver fills in before it calls `offerCandidate`. */
export let candidate = new Point();

/** The weighted sum of rows, with its constant last. A positive entry is a column that the weights leave uncovered. */
export let sum = none<f64>();
export let marginWeight: f64 = 0;
let absoluteWeight: f64 = 0;
let margins = none<i32>();
let marginCount = 0;

export function aimAt(next: Program, level: f64, closeness: f64): void {
  program = next;
  threshold = level;
  gap = closeness;
}

export function aimAtVerdict(next: Program, tolerance: f64): void {
  const level = max(tolerance, ROUNDING_SHARE * next.scale);
  aimAt(next, level, VERDICT_GAP * level);
}

export function forgetBounds(): void {
  lower = -Infinity;
  upper = Infinity;
}

export function isSettled(): bool {
  return lower > threshold || upper <= threshold || upper - lower <= 2 * gap || upper == -Infinity;
}

/** Gives a row that objects to the candidate, as `Program.violatedRow` does. If none does, it may raise `lower`. */
export function offerCandidate(level: f64): i32 {
  const row = program.violatedRow(candidate, level);
  if (row == NO_ROW && program.leastMargin > lower && sumsToOne(candidate)) {
    const spare = witness;
    witness = candidate;
    candidate = spare;
    lower = program.leastMargin;
  }
  return row;
}

function sumsToOne(point: Point): bool {
  const width = program.width;
  let first: f64 = 0;
  let second: f64 = 0;
  for (let entry = 0; entry < point.size; entry++) {
    const column = point.columns[entry];
    if (program.isFlow(column < width ? column : column - width)) continue;
    if (column < width) first += point.masses[entry];
    else second += point.masses[entry];
  }
  return abs(first - 1) <= WITNESS_SLACK && abs(second - <f64>(program.beliefCount - 1)) <= WITNESS_SLACK;
}

export function clearSum(maxRows: i32): void {
  sum = sum.withRoom(program.columnCount + 2);
  margins = margins.withRoom(maxRows);
  clearLine(sum, program.columnCount + 1);
  marginWeight = absoluteWeight = 0;
  marginCount = 0;
}

/** `cells` is the row as the program wrote it. Only an equation can take a negative weight. */
export function addToSum(row: i32, cells: Floats, weight: f64): void {
  if (kindOf(row) >= EQUATION ? weight == 0 : !(weight > 0)) return;
  addScaled(sum, weight, cells, program.columnCount + 1);
  absoluteWeight += abs(weight);
  if (kindOf(row) != MARGIN) return;
  marginWeight += weight;
  margins[marginCount++] = row;
}

/** Lowers `upper` to what the sum proves. With no margin in it, it can only show that no point is feasible. */
export function offerSum(): void {
  const highest = highestOfSum() + (f64.EPSILON / 2) * absoluteWeight;
  if (!isFinite(highest) || !isFinite(absoluteWeight)) return;
  const bound = marginWeight > 0 ? (highest / marginWeight) * program.scale : highest < 0 ? -Infinity : Infinity;
  if (!(bound < upper)) return;
  const spare = marginsUsed;
  marginsUsed = margins;
  margins = spare;
  marginsUsedCount = marginCount;
  upper = bound;
}

/** The most that the sum can be at any point. */
function highestOfSum(): f64 {
  const width = program.width;
  let highest = sum[program.columnCount];
  for (let belief = 0; belief < program.beliefCount; belief++) {
    const cells = sum.from(belief * width);
    let largest = program.hasFlows ? -Infinity : largestOf(1, cells, width);
    for (let column = 0; program.hasFlows && column < width; column++) {
      if (program.isFlow(column)) highest += max(0, cells[column]);
      else largest = max(largest, cells[column]);
    }
    highest += largest;
  }
  return highest;
}
