import type { Equation, SparseRow } from './lp-engine.ts';

/**
 * The form that all our LPs share: over x ≥ 0 that meets `equations`, maximise d, with row·x ≥ d for each of `margins`
 * and row·x ≥ 0 for each of `floors`. It is plain data, so another thread can solve it.
 */
export interface LinearProgram {
  readonly columnCount: number;
  readonly margins: readonly SparseRow[];
  readonly floors: readonly SparseRow[];
  readonly equations: readonly Equation[];
}

/** What a general solver claims. Only a check against the program makes it a proof. */
export type ProgramSolution =
  | {
      readonly status: 'optimal';
      readonly point: Float64Array;
      /** The dual solution: a multiplier for each margin, then each floor, then each equation. */
      readonly weights: Float64Array;
    }
  | { readonly status: 'infeasible' | 'failed' };

export type ProgramSolver = (program: LinearProgram) => ProgramSolution;
