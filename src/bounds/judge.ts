import { type Engine, runTasks, type Task } from '../engine/engine.ts';
import type { Approximation, Projection } from '../model/approximation.ts';
import { isExpired } from '../support/deadline.ts';
import { forEachSet, type Subject, unanalysed } from './for-each-set.ts';
import { survivors, vectorBound } from './switch-set.ts';
import { linearPairTest, linearViews } from './switching/linear-switching.ts';
import { pairErrors, type Rivalry, rivalsByError } from './switching/rivalry.ts';
import { oracleFor, type PairTest, type SwitchTestKind } from './switching/switch-oracle.ts';
import type { VectorBound } from './vector-bound.ts';

interface Judging {
  readonly rivalry: Rivalry;
  readonly projection: Projection;
  readonly switchTest: SwitchTestKind;
}

export const judgeVectorTask: Task<Judging, number, VectorBound | null> = {
  name: 'judge-vector',
  run({ rivalry, projection, switchTest }, vector, engine) {
    if (isExpired(engine.deadline)) return null;
    const test = oracleFor(rivalry, engine).under(projection.marginals, switchTest, engine);
    return judgeVector(rivalry, vector, projection, test);
  },
};

/** Switch sets and B for one approximation used with every vector. What time leaves undecided is taken to switch. */
export function judgeApproximation(subject: Subject, approximation: Approximation, engine: Engine): VectorBound[][][] {
  const { model, valueFunction, switchTest } = subject;
  return forEachSet(
    subject,
    unanalysed(valueFunction, () => approximation),
    engine,
    ({ rivalry, order, engine }) => {
      if (approximation.kind === 'projection') {
        return runTasks(judgeVectorTask, { rivalry, projection: approximation, switchTest }, order, engine);
      }
      const test = linearPairTest(linearViews(model, rivalry, approximation), rivalry.tolerance, engine);
      return order.map((vector) =>
        isExpired(engine.deadline) ? null : judgeVector(rivalry, vector, approximation, test),
      );
    },
  );
}

/** The costliest pairs go first, so that the bound is as tight as it can be if time runs out. */
function judgeVector(rivalry: Rivalry, vector: number, approximation: Approximation, test: PairTest): VectorBound {
  const errors = pairErrors(rivalry, vector);
  return vectorBound(vector, approximation, survivors(vector, rivalsByError(rivalry, vector, errors), test), errors);
}
