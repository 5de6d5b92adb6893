import type { Deadline } from '../../support/deadline.ts';
import { ROUNDING_SHARE, VERDICT_GAP } from '../tolerances.ts';
import type { Point } from './point.ts';

/** row·x ≥ d */
export const MARGIN = 0;
/** row·x ≥ 0 */
export const FLOOR = 1;
/** row·x + constant = 0 */
export const EQUATION = 2;
/** The equation that a belief sums to 1. Solvers add it themselves. */
export const TOTAL = 3;

export const NO_ROW = -1;

/** A row's name packs its kind with a number that only the program understands. */
export function rowName(kind: number, index: number): number {
  return 4 * index + kind;
}

export function kindOf(row: number): number {
  return row & 3;
}

export function indexOf(row: number): number {
  return row >> 2;
}

/**
 * The form that all our LPs share: maximise d over x ≥ 0, which is one or two beliefs side by side, subject to margins,
 * floors and equations. Rows are written out only when a solver asks for them.
 */
export interface Program {
  readonly beliefCount: number;
  /** The columns of one belief. */
  readonly width: number;
  /** By column of a belief: negative for an inner flow, which is at most 1 and no part of the total. Null if none is. */
  readonly blocks: Int32Array | null;
  /** About the largest coefficient of a margin. Solvers see margins divided by it. */
  readonly scale: number;
  /** The margin to start from. */
  readonly firstRow: number;
  /** At least as many as there are. */
  readonly rowCount: number;
  /** The least margin at the last point that violated no row. */
  readonly leastMargin: number;
  /**
   * Programs of one family differ only in a term that is added to all margins, and in which margins they have, so one
   * can start from another's basis. Null if the program has no family.
   */
  readonly family: Family | null;
  allRows(): number[];
  /** Writes the coefficients, each about 1 at most, and after them the constant. */
  writeRow(row: number, cells: Float64Array, start: number): void;
  /** A floor or an equation that the point misses, or a margin that is at most `level` there, or else NO_ROW. */
  violatedRow(point: Point, level: number): number;
}

export interface Family {
  /** Whether the family's current program has this margin. */
  hasMargin(row: number): boolean;
}

/** Like `Program.writeRow`, for totals too. */
export function writeRow(program: Program, row: number, cells: Float64Array, start: number): void {
  if (kindOf(row) === TOTAL) writeTotal(program, indexOf(row), cells, start);
  else program.writeRow(row, cells, start);
}

function writeTotal(program: Program, belief: number, cells: Float64Array, start: number): void {
  const { beliefCount, width, blocks } = program;
  for (let side = 0; side < beliefCount; side++, start += width) {
    for (let column = 0; column < width; column++) {
      cells[start + column] = side === belief && (blocks === null || blocks[column] >= 0) ? 1 : 0;
    }
  }
  cells[start] = -1;
}

/** When a solver may stop. */
export interface Goal {
  /** It suffices to show on which side of this the optimum lies. NaN asks for the optimum. */
  threshold: number;
  /** It also suffices to bring the bounds this close. */
  gap: number;
  deadline: Deadline;
}

export function aimAtVerdict(goal: Goal, tolerance: number, scale: number): void {
  goal.threshold = Math.max(tolerance, ROUNDING_SHARE * scale);
  goal.gap = VERDICT_GAP * goal.threshold;
}

/** What is proved of an optimum. A solver reuses this object, so read it before the next LP. */
export interface Proof {
  /** Reached at `point`, unless it is -Infinity. */
  lower: number;
  upper: number;
  readonly point: Point;
  /** The margins from which `upper` follows. */
  marginsUsed(): number[];
}

export type Solver = (program: Program, goal: Goal) => Proof;

export function meetsGoal({ lower, upper }: Proof, { threshold, gap }: Goal): boolean {
  return lower > threshold || upper <= threshold || upper - lower <= 2 * gap || upper === -Infinity;
}
