// Switch sets and the one-step bound B (Poupart and Boutilier 2000, section 3.1) for a given approximation. The pairs grow
// with the square of a set's vectors, and those that time leaves undecided are taken to switch.

import type { Approximation, Projection } from '../model/approximation.ts';
import type { PerVector } from '../model/value-function.ts';
import { type Engine, runTasks, type Task } from '../solve/engine.ts';
import { isExpired } from '../support/deadline.ts';
import { forEachSet, isSettled, type SetWork, type SwitchProblem, unanalysed } from './for-each-set.ts';
import { survivors, vectorBound } from './switch-set.ts';
import { linearPairTest, linearViews } from './switching/linear-switching.ts';
import { pairErrors, type ReducedSet, rivalsByError } from './switching/reduced-set.ts';
import { oracleFor, type PairTest, type SwitchTestKind } from './switching/switch-oracle.ts';
import { judgeTerms } from './terms/judge-terms.ts';
import type { VectorBound } from './vector-bound.ts';

interface Judging {
  readonly reduced: ReducedSet;
  readonly projection: Projection;
  readonly switchTest: SwitchTestKind;
}

export const judgeVectorTask: Task<Judging, number, VectorBound | null> = {
  name: 'judge-vector',
  run({ reduced, projection, switchTest }, vector, engine) {
    if (isExpired(engine.deadline)) return null;
    const test = oracleFor(reduced, engine).under(projection.marginals, switchTest, engine);
    return judgeVector(reduced, vector, projection, test);
  },
};

/**
 * Switch sets and B for one approximation, or for one at each stage. What time leaves undecided is taken to switch.
 * With the result of an `earlier` call, only the vectors that it left loose are tested.
 */
export function judgeApproximation(
  subject: SwitchProblem,
  given: Approximation | readonly Approximation[],
  engine: Engine,
  earlier?: PerVector<VectorBound>,
): VectorBound[][][] {
  const approximationAt = (stage: number): Approximation => ('kind' in given ? given : given[stage]);
  const { model, valueFunction, switchTest } = subject;
  if (valueFunction.origin === 'factored') return judgeTerms(subject, approximationAt, engine.deadline);
  const judgeAll = ({ stage, reduced, engine }: SetWork, vectors: readonly number[]): (VectorBound | null)[] => {
    const approximation = approximationAt(stage);
    if (approximation.kind === 'projection') {
      return runTasks(judgeVectorTask, { reduced, projection: approximation, switchTest }, vectors, engine);
    }
    const test = linearPairTest(reduced, linearViews(model, reduced, approximation), engine);
    return vectors.map((vector) =>
      isExpired(engine.deadline) ? null : judgeVector(reduced, vector, approximation, test),
    );
  };
  const judgeOpen = (work: SetWork): (VectorBound | null)[] => {
    const open = work.order.filter((vector) => earlier?.[work.stage][work.set][vector].loose ?? true);
    const judged = new Map(judgeAll(work, open).map((bound, at) => [open[at], bound]));
    return work.order.map((vector) => judged.get(vector) ?? null);
  };
  const known = earlier ?? unanalysed(valueFunction, approximationAt);
  return forEachSet(subject, known, engine, judgeOpen, (set, stage) => !isSettled(set, approximationAt(stage)));
}

/** The costliest pairs go first, so that the bound is as tight as it can be if time runs out. */
function judgeVector(reduced: ReducedSet, vector: number, approximation: Approximation, test: PairTest): VectorBound {
  const errors = pairErrors(reduced, vector);
  return vectorBound(vector, approximation, survivors(vector, rivalsByError(reduced, vector, errors), test), errors);
}
