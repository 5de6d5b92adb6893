import type { Deadline } from '../support/deadline.ts';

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

/**
 * Whether one vector can be best at b and another at b', each by more than the tolerance. A tolerance below the
 * rounding of the largest value may leave the pair undecided.
 */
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
