import { droppedCorrelations } from '../bounds/evidence.ts';
import { judgeApproximation } from '../bounds/judge.ts';
import { isLossless, stageBounds, uBound } from '../bounds/u-bound.ts';
import type { VectorBound } from '../bounds/vector-bound.ts';
import type { Approximation } from '../model/approximation.ts';
import type { NamedScheme } from '../model/problem.ts';
import type { PerVector } from '../model/value-function.ts';
import { maximum } from '../model/vector-math.ts';
import { constraintCount } from '../schemes/lattice.ts';
import { deadlineIn } from '../support/deadline.ts';
import type { Judgement } from './result.ts';
import type { Study } from './study.ts';

const SECONDS_TO_NAME_CORRELATIONS = 0.2;
const CORRELATIONS_NAMED = 12;

/** The bounds that follow from switch sets alone. */
export function judgementOf(
  { subject, solution }: Study,
  name: string,
  approximation: Approximation | null,
  vectors: PerVector<VectorBound>,
): Judgement {
  const { model, valueFunction } = subject;
  const residualTerm = valueFunction.convergence?.residualTerm ?? 0;
  const guaranteed = valueFunction.origin === 'exact' && solution.value !== null;
  const dropped = droppedCorrelations(subject, vectors, deadlineIn(SECONDS_TO_NAME_CORRELATIONS));
  return {
    name,
    approximation,
    vectors,
    stageBounds: stageBounds(vectors),
    totals: {
      u: uBound(model, vectors) + residualTerm,
      e: null,
      eRegion: null,
      guaranteed,
      residualTerm,
      merged: false,
    },
    lossless: isLossless(vectors),
    coverage: coverageOf(vectors, subject.visits),
    dropped: dropped.map((subsets) => subsets.slice(0, CORRELATIONS_NAMED)),
    repair: null,
    cost: null,
    loss: null,
    worst: null,
    example: null,
    distances: null,
  };
}

export function judgeScheme(study: Study, { name, approximation }: NamedScheme, share: number): Judgement {
  const engine = study.progress.begin(`bounding ${name}`, study.allow(share));
  return judgementOf(study, name, approximation, judgeApproximation(study.subject, approximation, engine));
}

/** The constraints of the largest scheme that any vector uses. */
export function constraintsUsed(
  { subject }: { subject: Pick<Study['subject'], 'model'> },
  { vectors }: Judgement,
): number {
  const approximations = new Set(vectors.flat(2).map(({ approximation }) => approximation));
  const counts = [...approximations].map((approximation) =>
    constraintCount(approximation.kind === 'projection' ? approximation.marginals : [], subject.model.states.length),
  );
  return maximum(counts);
}

function coverageOf(vectors: PerVector<VectorBound>, visits: PerVector<number> | null): number {
  const all = vectors.flat(2);
  const counts = visits?.flat(2) ?? all.map(() => 1);
  const total = counts.reduce((sum, count) => sum + count, 0);
  return 1 - all.reduce((missed, { switchSet }, at) => missed + (switchSet === null ? counts[at] : 0), 0) / total;
}
