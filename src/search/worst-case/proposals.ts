import { interactionsOf } from '../../bounds/switching/interactions.ts';
import type { Marginal } from '../../model/approximation.ts';
import { addScaled, maximum, sumAt } from '../../model/vector-math.ts';
import { practicalCover } from '../../schemes/junction-tree.ts';
import { childScheme, facets } from '../../schemes/lattice.ts';
import { contains, keeps, schemeWidth } from '../../schemes/marginals.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import type { VectorSearch } from './vector-search.ts';

export type Aggregate = 'sum' | 'max';

/** The most weights held for one vector. With more rivals than fit, the costliest stand for all. */
const MAX_WEIGHTS = 500_000;

export interface Child {
  readonly marginals: readonly Marginal[];
  /** The same scheme if it is practical, and otherwise a practical one that contains it. */
  readonly cover: readonly Marginal[];
}

/** The vector-space remainders of one vector's pairs. */
export interface Remainders {
  /** The scheme's children over variables that interact, the least remainder first. All have a cover within `width`. */
  children(marginals: readonly Marginal[], rivals: readonly number[], width: number, by: Aggregate): Iterable<Child>;
  total(marginals: readonly Marginal[], rivals: readonly number[]): number;
}

export function remaindersFor({ reduced, vector }: VectorSearch): Remainders {
  const { subsets, weights } = interactionsOf(reduced);
  const known = new Map<number, Float64Array>();
  const weightsOf = (rivals: readonly number[]): Float64Array[] =>
    rivals
      .slice(0, Math.ceil(MAX_WEIGHTS / subsets.length))
      .map((rival) => lookUpOrMake(known, rival, () => weights(vector, rival)));
  let last: { rivals: readonly number[]; sums: Float64Array } | undefined;
  const summed = (rivals: readonly number[]): Float64Array => {
    if (last?.rivals !== rivals) {
      last = { rivals, sums: new Float64Array(subsets.length) };
      for (const row of weightsOf(rivals)) addScaled(last.sums, row, 1);
    }
    return last.sums;
  };
  const droppedBy = (marginals: readonly Marginal[]): number[] =>
    [...subsets.keys()].filter((index) => !keeps(marginals, subsets[index]));

  return {
    total: (marginals, rivals) => sumAt(summed(rivals), droppedBy(marginals)),
    *children(marginals, rivals, width, by) {
      const dropped = droppedBy(marginals);
      const reachable = dropped.filter((index) => subsets[index].length <= width);
      const sums = summed(rivals);
      const rows = by === 'max' ? weightsOf(rivals) : [sums];
      const remainders = rows.map((row) => sumAt(row, dropped));
      const largest = maximum(remainders);
      // In billionths of the whole, so that neither rounding nor the scale of the rewards breaks a tie.
      const share = (weight: number): number => Math.round((1e9 * weight) / (largest || 1));
      const scored = reachable
        .filter((index) => facets(subsets[index]).every((facet) => keeps(marginals, facet)))
        .map((index) => ({
          constraint: subsets[index],
          remainder: share(maximum(rows.map((row, at) => remainders[at] - row[index]))),
          // A parity gives its pairs no weight of their own, so they are told by the terms that they lead to.
          promise: share(
            sumAt(
              sums,
              reachable.filter((other) => contains(subsets[other], subsets[index])),
            ),
          ),
        }))
        .sort((a, b) => a.remainder - b.remainder || b.promise - a.promise);
      for (const { constraint } of scored) {
        const child = childScheme(marginals, constraint);
        const cover = practicalCover(child);
        if (schemeWidth(cover) <= width) yield { marginals: child, cover };
      }
    },
  };
}
