import type { Deadline } from '../support/deadline.ts';
import type { Rows } from '../model/rows.ts';

/** A row whose coefficients are zero outside `columns`. */
export interface SparseRow {
  readonly columns: ArrayLike<number>;
  readonly coefficients: ArrayLike<number>;
}

export interface Equation extends SparseRow {
  readonly equals: number;
}

/** Over beliefs b: maximise d, with row·b ≥ d for each of `margins` and row·b ≥ 0 for each of `floors`. */
export interface MarginProblem {
  /** At least one. */
  readonly margins: readonly Float64Array[];
  readonly floors: readonly Float64Array[];
}

/** What is proved of a margin problem's optimum. Both are -Infinity if no belief meets the floors. */
export interface MarginSolution {
  /** Reached at `belief`. */
  readonly lower: number;
  readonly upper: number;
  readonly belief: Float64Array | null;
}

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

/** The pairs of beliefs (b, b') that a projection cannot tell apart. Each is a non-negative number for each column. */
export interface SwitchGeometry {
  /**
   * By column, the block whose probability it adds to, or -1 for a flow along an inner edge of a diagram. `balance`
   * must imply that the former sum to 1, and that none of the latter exceeds 1.
   */
  readonly blocks: Int32Array;
  /** What b and b' each meet: flow conservation and a total of 1. With null, the columns simply sum to 1. */
  readonly balance: readonly Equation[] | null;
  /** Rows on which b and b' agree. They may be linearly dependent. */
  readonly shared: readonly SparseRow[];
}

export type SwitchVerdict =
  | { readonly kind: 'switches'; readonly before: Float64Array; readonly after: Float64Array }
  | { readonly kind: 'stays' }
  /** No engine could tell. The safe reading is that the pair switches. */
  | { readonly kind: 'undecided' };

/** Whether one vector can be best at b and another at b', each by more than the tolerance. One that is below the
 * rounding of the largest value may leave the pair undecided. */
export type SwitchTest = (from: number, to: number) => SwitchVerdict;

export interface LpCounts {
  solved: number;
  /** Those that the fast kernel could not certify, and handed to glpk.js. */
  fallbacks: number;
}

export interface LpEngine {
  readonly counts: LpCounts;
  /** With a threshold, it may stop as soon as `lower` is above it or `upper` is not. */
  maximizeMargin(problem: MarginProblem, threshold?: number, deadline?: Deadline): MarginSolution;
  upperSurface(problem: SurfaceProblem, deadline: Deadline): Surface;
  screen(problem: ScreeningProblem, deadline: Deadline): Screening;
  /** `visit` gets the sums in batches, and must not use the engine. It gives their error, as a surface's. */
  crossSum(problem: CrossSumProblem, deadline: Deadline, visit: (sums: Sums) => void): number;
  /**
   * Making a test costs nothing, and what it prepares is shared by all tests with the same `vectors` or `geometry`
   * object, so neither may change afterwards. A verdict does not depend on those before it.
   */
  switchTest(
    vectors: readonly Float64Array[],
    geometry: SwitchGeometry,
    tolerance: number,
    deadline?: Deadline,
  ): SwitchTest;
}
