// The vector-space test. The difference of two vectors is a sum of interaction terms, one for each subset of the
// variables. If a scheme keeps every subset with a term, it cannot move the difference, so the pair cannot switch.

import type { Marginal } from '../../model/approximation.ts';
import { oncePer } from '../../support/memo.ts';
import { diagramInteractions } from './diagram-interactions.ts';
import { gridInteractions } from './grid-interactions.ts';
import { hasGrid } from './grid.ts';
import type { ReducedSet } from './reduced-set.ts';

export interface Interactions {
  /** The subsets of two or more variables that lie within some term of some pair, the smaller first. */
  readonly subsets: readonly Marginal[];
  /** By subset, the squared size of the pair's term. What a scheme does not keep adds up to its remainder. */
  weights(a: number, b: number): Float64Array;
  /** Whether a pair has no remainder under the scheme. */
  spannedBy(marginals: readonly Marginal[]): (a: number, b: number) => boolean;
}

export const interactionsOf = oncePer((reduced: ReducedSet): Interactions =>
  (hasGrid(reduced) ? gridInteractions : diagramInteractions)(reduced),
);
