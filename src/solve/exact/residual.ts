// The Bellman residual: the most that one backup changes the value, at any belief.

import type { Engine } from '../engine.ts';
import type { AlphaVector, Stage } from '../../model/value-function.ts';
import { difference, largestExcess, maximum } from '../../model/vector-math.ts';
import { checkDeadline } from '../../support/deadline.ts';

/** The most components that the cheap bound compares for one set. */
const MAX_PAIRWISE_WORK = 1e6;

/** A bound that needs no LP: each vector against the one that comes closest to covering it. */
export function cheapChangeBound(stage: Stage, previous: Stage): number {
  const bounds = stage.sets.flatMap(({ vectors }, set) => {
    const others = previous.sets[set].vectors;
    return [uncovered(vectors, others), uncovered(others, vectors)];
  });
  return maximum(bounds, 0);
}

function uncovered(vectors: readonly AlphaVector[], cover: readonly AlphaVector[]): number {
  // Any subset of the cover gives a bound, so a large one is thinned rather than compared in full.
  const stride = Math.ceil((vectors.length * cover.length * cover[0].values.length) / MAX_PAIRWISE_WORK);
  const thinned = cover.filter((_, index) => index % stride === 0);
  return maximum(vectors.map(({ values }) => -maximum(thinned.map((other) => -largestExcess(values, other.values)))));
}

export function changeExceeds(stage: Stage, previous: Stage, threshold: number, engine: Engine): boolean {
  const rises = (vectors: readonly AlphaVector[], others: readonly AlphaVector[]): boolean =>
    vectors.some(({ values }) => {
      checkDeadline(engine.deadline);
      if (others.some((other) => largestExcess(values, other.values) <= threshold)) return false;
      const margins = others.map((other) => difference(values, other.values));
      return engine.lp.maximizeMargin({ margins, floors: [] }, threshold, engine.deadline).upper > threshold;
    });
  return stage.sets.some(
    ({ vectors }, set) => rises(vectors, previous.sets[set].vectors) || rises(previous.sets[set].vectors, vectors),
  );
}
