// Exact solving as it would be without diagrams or partitions: listed states and sparse matrices, and the same pruning.

import type { Engine } from '../../../src/solve/engine.ts';
import { EQUALITY_SHARE } from '../../../src/model/precision.ts';
import type { SparseMatrix } from '../../../src/model/flat-matrix.ts';
import { flatten } from '../../../src/model/flat-model.ts';
import type { Model } from '../../../src/model/model.ts';
import { constantTable } from '../../../src/model/table.ts';
import type { Stage } from '../../../src/model/value-function.ts';
import { dot, largestMagnitude, maximum } from '../../../src/model/vector-math.ts';
import { backUpStage } from '../../../src/solve/exact/backup-stage.ts';
import type { Outcome } from '../../../src/solve/exact/dynamics.ts';
import { multiply } from '../../../src/solve/sparse-matrix.ts';

/** The value at the initial belief, for a finite horizon with no visible variable and no staged action. */
export function flatValue(model: Model, engine: Engine): number {
  const { states, observations, actions, initial } = flatten(model);
  const outcomes = actions.map((action) =>
    columnsOf(action.observations, observations.count).map((likelihoods): Outcome => ({
      nextSet: 0,
      backProject: (values) =>
        multiply(
          action.transitions,
          values.map((value, state) => model.discount * likelihoods[state] * value),
        ),
    })),
  );
  const tolerance = EQUALITY_SHARE * largestMagnitude(actions.map(({ rewards }) => rewards));
  const run = { options: { method: 'exact' }, engine, maxBytes: Infinity } as const;
  let stage: Stage | null = null;
  for (let stagesToGo = 1; stagesToGo <= model.horizon!; stagesToGo++) {
    const terms = actions.map(({ rewards }, action) => ({
      action,
      reward: rewards,
      outcomes: stagesToGo === 1 ? [] : outcomes[action],
      outcomeOf: null,
    }));
    const sets = [{ partition: constantTable(0), blockCount: states.count, actions: terms }];
    stage = backUpStage(run, { setOf: constantTable(0), sets }, stage, stagesToGo, tolerance).stage;
  }
  return maximum(stage!.sets[0].vectors.map(({ values }) => dot(values, initial)));
}

function columnsOf({ starts, columns, values }: SparseMatrix, count: number): Float64Array[] {
  const dense = Array.from({ length: count }, () => new Float64Array(starts.length - 1));
  for (let row = 0; row + 1 < starts.length; row++)
    for (let at = starts[row]; at < starts[row + 1]; at++) dense[columns[at]][row] = values[at];
  return dense;
}
