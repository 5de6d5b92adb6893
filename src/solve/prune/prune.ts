import type { Engine } from '../../engine/engine.ts';
import { checkDeadline } from '../../support/deadline.ts';

/** The indices, ascending, of the vectors that are somewhere best by more than the tolerance. */
export function prune(vectors: readonly Float64Array[], tolerance: number, engine: Engine): number[] {
  const alive = new Set(vectors.keys());
  for (let index = vectors.length - 1; index >= 0 && alive.size > 1; index--) {
    checkDeadline(engine.deadline);
    alive.delete(index);
    const own = vectors[index];
    if ([...alive].some((other) => own.every((value, at) => value - vectors[other][at] <= tolerance))) continue;
    const margins = [...alive].map((other) => own.map((value, at) => value - vectors[other][at]));
    if (engine.lp.maximizeMargin({ margins, floors: [] }, tolerance).upper > tolerance) alive.add(index);
  }
  return [...alive].sort((a, b) => a - b);
}
