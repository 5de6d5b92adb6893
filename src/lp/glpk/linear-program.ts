import type { Deadline } from '../../support/deadline.ts';

/** A row of one of the kernel's programs, written out. Its coefficients are about 1 at most. */
export interface WrittenRow {
  /** MARGIN, FLOOR, EQUATION or TOTAL. */
  readonly kind: number;
  readonly columns: Int32Array;
  readonly coefficients: Float64Array;
  readonly constant: number;
}

/** How a program is put to GLPK. */
export interface Scaling {
  /**
   * GLPK's tolerances are fixed at 1e-7, and ours are finer. Stretching the point and the margins by this factor makes
   * them that much smaller in our units.
   */
  readonly stretch: number;
  /** Whether each margin is divided by its size. GLPK would take that of two nearly equal vectors for zero. */
  readonly evensMargins: boolean;
}

/** A program as plain data, so that another thread can solve it. */
export interface LinearProgram extends Scaling {
  readonly columnCount: number;
  readonly rows: readonly WrittenRow[];
  readonly deadline: Deadline;
}

/** What a general solver claims. Only a check against the program makes it a proof. */
export interface Claim {
  readonly point: Float64Array;
  /** The dual solution, by row. */
  readonly weights: Float64Array;
}

/** Null if it found no optimum. */
export type GeneralSolver = (program: LinearProgram) => Claim | null;
