// The value function along the line between two beliefs, on which each vector is a straight line.
import type { Model } from '../../model/model.ts';
import { tieTolerance } from '../../model/precision.ts';
import type { VectorSet } from '../../model/value-function.ts';
import { dot } from '../../model/vector-math.ts';

/** Lines cross a little apart where they meet in one point, so shorter stretches are left out. */
const LEAST_LENGTH = 1e-9;
const ENDS_COMPARED = 14;

/** A belief at one end of the line. */
export interface End {
  readonly key: string;
  readonly label: string;
  /** What each vector of the set is worth there. */
  values(): readonly number[];
}

export function endAt(key: string, label: string, set: VectorSet, blocks: Float64Array): End {
  let values: number[] | undefined;
  return { key, label, values: () => (values ??= set.vectors.map((vector) => dot(vector.values, blocks))) };
}

/** A stretch of the line, from 0 to 1, on which one vector is the best. */
export interface Segment {
  readonly vector: number;
  readonly from: number;
  readonly to: number;
}

/** The upper envelope of the lines from `starts` to `ends`. */
export function envelope(starts: readonly number[], ends: readonly number[], tolerance: number): Segment[] {
  const slope = (vector: number): number => ends[vector] - starts[vector];
  const hull: { vector: number; from: number }[] = [];
  for (const vector of [...starts.keys()].sort((a, b) => slope(a) - slope(b) || starts[b] - starts[a])) {
    // A steeper line counts only if it is ahead at the far end.
    if (hull.length > 0 && ends[vector] <= ends[hull.at(-1)!.vector] + tolerance) continue;
    let from = 0;
    for (let last = hull.at(-1); last !== undefined; last = hull.at(-1)) {
      from = (starts[last.vector] - starts[vector]) / (slope(vector) - slope(last.vector));
      if (from > last.from + LEAST_LENGTH) break;
      hull.pop();
      from = 0;
    }
    hull.push({ vector, from });
  }
  return hull.map((segment, at) => ({ ...segment, to: hull[at + 1]?.from ?? 1 }));
}

/** With `among`, only those vectors compete. */
export function segmentsBetween(
  model: Model,
  set: VectorSet,
  from: End,
  to: End,
  among: readonly number[] | null = null,
): Segment[] {
  const vectors = among ?? [...set.vectors.keys()];
  const [starts, ends] = [from.values(), to.values()].map((values) => vectors.map((vector) => values[vector]));
  return envelope(starts, ends, tieTolerance(model, set)).map((own) => ({ ...own, vector: vectors[own.vector] }));
}

export function valueAlong(from: End, to: End, vector: number, share: number): number {
  return (1 - share) * from.values()[vector] + share * to.values()[vector];
}

/** Of some of the pairs of ends, the one that shows the most: the most actions, and then the most vectors. */
export function tellingPair(model: Model, set: VectorSet, ends: readonly End[]): [End, End] {
  const stride = Math.ceil(ends.length / ENDS_COMPARED);
  const tried = ends.filter((_, at) => at % stride === 0 || at === ends.length - 1);
  let best = { pair: [ends[0], ends.at(-1)!] as [End, End], score: 0 };
  for (const [at, from] of tried.entries()) {
    for (const to of tried.slice(at + 1)) {
      const segments = segmentsBetween(model, set, from, to);
      const actions = new Set(segments.map(({ vector }) => set.vectors[vector].action)).size;
      const score = actions * (set.vectors.length + 1) + segments.length;
      if (score > best.score) best = { pair: [from, to], score };
    }
  }
  return best.pair;
}
