// The Bellman residual: the most that one backup changes the value, at any belief.

import type { Engine } from '../engine.ts';
import type { AlphaVector, Stage } from '../../model/value-function.ts';
import { difference, largestExcess, maximum, minimum } from '../../model/vector-math.ts';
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
  return maximum(vectors.map(({ values }) => minimum(thinned.map((other) => largestExcess(values, other.values)))));
}

export function changeExceeds(stage: Stage, previous: Stage, threshold: number, engine: Engine): boolean {
  return risesAbove(stage, previous, threshold, engine) || risesAbove(previous, stage, threshold, engine);
}

/** Whether one stage's value exceeds another's by more than the threshold at some belief. */
export function risesAbove(stage: Stage, other: Stage, threshold: number, engine: Engine): boolean {
  return stage.sets.some(({ vectors }, set) => {
    const others = other.sets[set].vectors;
    return vectors.some(({ values }) => {
      checkDeadline(engine.deadline);
      if (others.some((rival) => largestExcess(values, rival.values) <= threshold)) return false;
      const margins = others.map((rival) => difference(values, rival.values));
      return engine.lp.maximizeMargin({ margins, floors: [] }, threshold, engine.deadline).upper > threshold;
    });
  });
}
