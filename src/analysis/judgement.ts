import { droppedCorrelations } from '../bounds/evidence.ts';
import { stageBounds, uBound } from '../bounds/u-bound.ts';
import type { VectorBound } from '../bounds/vector-bound.ts';
import { rangesOf, widthOf } from '../evaluate/ranges.ts';
import { type Approximation, keptMarginals, type Marginal } from '../model/approximation.ts';
import type { Model } from '../model/model.ts';
import type { PerVector } from '../model/value-function.ts';
import { maximum, sum } from '../model/vector-math.ts';
import { practicalCover } from '../schemes/junction-tree.ts';
import { constraintCount } from '../schemes/lattice.ts';
import { correlations } from '../schemes/marginals.ts';
import { deadlineIn } from '../support/deadline.ts';
import { oncePer } from '../support/memo.ts';
import { isLossless } from './lossless.ts';
import type { Judgement } from './result.ts';
import type { SolvedQuestion } from './solved-question.ts';

/** The dropped correlations are named only for people to read, so a few will do. */
const SECONDS_TO_NAME_CORRELATIONS = 0.2;
/** Of the correlations that a scheme drops at one stage, so many are kept: enough for a whole family of them. */
export const MOST_DROPPED = 256;

/** The bounds that follow from switch sets alone. */
export function judgementOf(
  { subject, solution }: SolvedQuestion,
  name: string,
  approximation: Approximation | null,
  vectors: PerVector<VectorBound>,
): Judgement {
  const { model, valueFunction } = subject;
  const residualTerm = valueFunction.convergence?.residualTerm ?? 0;
  const guaranteed = valueFunction.origin === 'exact' && solution.value !== null;
  const u = uBound(model, vectors, valueFunction.origin !== 'exact') + residualTerm;
  const dropped = droppedCorrelations(subject, vectors, deadlineIn(SECONDS_TO_NAME_CORRELATIONS));
  return {
    name,
    approximation,
    vectors,
    stageBounds: stageBounds(vectors),
    totals: {
      u,
      e: null,
      eRegion: null,
      guaranteed,
      residualTerm,
      merged: false,
    },
    isTotalTelling: guaranteed || (valueFunction.origin !== 'factored' && u <= widthOf(rangesOf(subject).value)),
    hasAllStages: solution.value !== null,
    lossless: isLossless(model, solution, vectors),
    coverage: coverageOf(vectors, subject.visits),
    dropped: dropped.map((subsets) => subsets.slice(0, MOST_DROPPED)),
    repair: null,
    cost: null,
    loss: null,
    sources: null,
    worst: null,
    example: null,
    distances: null,
  };
}

/** For each vector the tighter of two valid bounds. It gives `earlier` itself unless `later` improves on it. */
export function tighterVectors(
  earlier: PerVector<VectorBound> | undefined,
  later: PerVector<VectorBound>,
): PerVector<VectorBound> {
  if (earlier === undefined) return later;
  const rivals = ({ switchSet }: VectorBound): number => switchSet?.length ?? Number.MAX_SAFE_INTEGER;
  let isImproved = false;
  const merged = earlier.map((sets, stage) =>
    sets.map((vectors, set) =>
      vectors.map((old, at) => {
        const fresh = later[stage][set][at];
        const order = fresh.bound - old.bound || rivals(fresh) - rivals(old) || Number(fresh.loose) - Number(old.loose);
        isImproved ||= order < 0;
        return order < 0 ? fresh : old;
      }),
    ),
  );
  return isImproved ? merged : earlier;
}

/** One practical scheme that contains the scheme of every vector. */
export function unionOf({ vectors }: Judgement): Marginal[] {
  return unions(vectors);
}

const unions = oncePer((vectors: PerVector<VectorBound>) => {
  const approximations = new Set(vectors.flat(2).map(({ approximation }) => approximation));
  const marginals = [...approximations].flatMap(keptMarginals);
  return practicalCover(correlations([...new Map(marginals.map((marginal) => [marginal.join(), marginal])).values()]));
});

/** The constraints of the largest scheme that any vector uses. */
export function constraintsUsed(model: Model, { vectors }: Judgement): number {
  const approximations = new Set(vectors.flat(2).map(({ approximation }) => approximation));
  const counts = [...approximations].map((approximation) =>
    constraintCount(keptMarginals(approximation), model.states.length),
  );
  return maximum(counts);
}

function coverageOf(vectors: PerVector<VectorBound>, visits: PerVector<number> | null): number {
  const all = vectors.flat(2);
  const counts = visits?.flat(2) ?? all.map(() => 1);
  const total = sum(counts);
  return 1 - all.reduce((missed, { switchSet }, at) => missed + (switchSet === null ? counts[at] : 0), 0) / total;
}
