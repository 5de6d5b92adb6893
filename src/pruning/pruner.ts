import type { LpEngine } from '../lp/lp-engine.ts';
import type { Rows } from '../model/rows.ts';
import type { Deadline } from '../support/deadline.ts';

export interface SurfaceProblem {
  readonly vectors: Rows;
  readonly tolerance: number;
  /** By vector, a belief at which it may be best, or zeros. One that is right saves an LP. */
  readonly hints?: Rows;
  /** So many vectors, from the first on, are known to stay. They get no witness. */
  readonly sure?: number;
}

/** The vectors from `first` to `end`, each against all others. Calls with the same `vectors` object share their set-up. */
export interface ScreeningProblem extends Required<Omit<SurfaceProblem, 'sure'>> {
  readonly first: number;
  readonly end: number;
}

export interface Screening {
  /** By vector: 1 if it beats all others somewhere by more than the tolerance. */
  readonly leads: Int32Array;
  /**
   * By vector, in width + 1 places of which the spare ones are negative: vectors that it beats nowhere by more than the
   * tolerance. There are none if it is strictly below the rest, and it is listed itself if no cover was found.
   */
  readonly covers: Int32Array;
  /** The largest lead of a vector over its cover. */
  readonly error: number;
}

/**
 * Vectors whose upper surface is nowhere more than the tolerance below that of all. Where the tolerance is below the
 * rounding of the largest value, each column's is larger: by SHORTFALL_SHARE of how far a dropped vector is below the
 * best there, and by ROUNDING_SHARE of its value.
 */
export interface Surface {
  /** Ascending. Of equal vectors it holds the first. */
  readonly kept: Int32Array;
  /** For each that was kept, a belief at which it beats the others, or zeros if none is known. */
  readonly witnesses: Rows;
  /** How much of the tolerance was used. It is mere rounding unless a vector was dropped that leads somewhere. */
  readonly error: number;
}

/** Some of the sums that take one vector for each outcome. All of them together lack one tolerance for each outcome. */
export interface CrossSumProblem {
  /** Those of outcome i run from starts[i] to starts[i + 1], and are a surface. */
  readonly vectors: Rows;
  readonly starts: Int32Array;
  /** For the first outcome's vectors. */
  readonly witnesses: Rows;
  /** The stretch of the first outcome's vectors to take, so that threads can share one cross-sum. */
  readonly first: number;
  readonly end: number;
  readonly tolerance: number;
}

export interface Sums {
  /** By sum, then by outcome: an index into the problem's vectors. */
  readonly choices: Int32Array;
  /** By sum, a belief at which it is best, or zeros. */
  readonly witnesses: Rows;
}

/** An LP engine that can also prune sets of vectors. Its counts include the LPs of pruning. */
export interface Pruner extends LpEngine {
  upperSurface(problem: SurfaceProblem, deadline: Deadline): Surface;
  screen(problem: ScreeningProblem, deadline: Deadline): Screening;
  /** `visit` gets the sums in batches, and must not use the engine. It gives their error, as a surface's. */
  crossSum(problem: CrossSumProblem, deadline: Deadline, visit: (sums: Sums) => void): number;
}
