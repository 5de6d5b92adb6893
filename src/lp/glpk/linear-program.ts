/** A row of a `Program`, written out. Its coefficients are about 1 at most. */
export interface WrittenRow {
  /** MARGIN, FLOOR, EQUATION or TOTAL. */
  readonly kind: number;
  readonly columns: Int32Array;
  readonly coefficients: Float64Array;
  readonly constant: number;
}

/** A `Program` as plain data, so that another thread can solve it. */
export interface LinearProgram {
  readonly columnCount: number;
  readonly rows: readonly WrittenRow[];
  /**
   * GLPK's tolerances are fixed at 1e-7, and ours are finer. Stretching the point and the margins by this factor makes
   * them that much smaller in our units.
   */
  readonly stretch: number;
  readonly seconds: number;
}

/** What a general solver claims. Only a check against the program makes it a proof. */
export interface Claim {
  readonly point: Float64Array;
  /** The dual solution, by row. */
  readonly weights: Float64Array;
}

/** Null if it found no optimum. */
export type GeneralSolver = (program: LinearProgram) => Claim | null;
