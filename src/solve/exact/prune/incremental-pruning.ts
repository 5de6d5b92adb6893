// Incremental pruning (Cassandra, Littman and Zhang 1997) in three steps: prune each outcome's vectors, form each
// action's cross-sum by regions, and prune the union. Witnesses pass from each step to the next. The result's surface
// lacks at most two tolerances for each outcome, and one more. The vectors that are best somewhere can still grow
// exponentially with the outcomes.

import { type Engine, runTasks, type Task } from '../../engine.ts';
import type { Surface } from '../../../pruning/pruner.ts';
import { joinedRows, type Rows } from '../../../model/rows.ts';
import { maximum } from '../../../model/vector-math.ts';
import { type ActionTerms, type Backup, DEFAULT_MAX_BYTES } from './backup.ts';
import { crossSumOf, crossSumTask, stretchesOf } from './cross-sum.ts';
import { keptPlans, vectorsOf } from './plans.ts';
import { surfaceOf } from './prune.ts';
import { prunedUnion } from './union.ts';

export const pruneOutcomeTask: Task<number, Rows, Surface> = {
  name: 'prune-outcome',
  run: (tolerance, vectors, engine) => surfaceOf({ vectors, tolerance }, engine),
};

/** The vectors of one backup, by action. Of equal vectors, the first action's stays. */
export function incrementalPruning(
  terms: readonly ActionTerms[],
  tolerance: number,
  engine: Engine,
  maxBytes = DEFAULT_MAX_BYTES,
): Backup {
  const outcomes = terms.flatMap(({ projected }) => projected);
  const surfaces = runTasks(pruneOutcomeTask, tolerance, outcomes, engine);
  const byAction = terms.map(({ projected }) => surfaces.splice(0, projected.length));
  const actions = terms.map((own, action) => crossSumOf(own, byAction[action]));
  const tally = new Int32Array(engine.pool === null ? new ArrayBuffer(4) : new SharedArrayBuffer(4));
  const backup = { actions, tolerance, blockCount: terms[0].reward.length, maxBytes, tally };
  const sums = runTasks(crossSumTask, backup, actions.flatMap(stretchesOf), engine);
  const plans = sums.flatMap(({ found }) => found);
  const vectors = vectorsOf(terms, plans);
  const hints = joinedRows(plans.map(({ witnesses }) => witnesses));
  const union = prunedUnion({ vectors, hints, tolerance }, engine);
  const outcomeErrors = byAction.map((own) => own.reduce((sum, { error }) => sum + error, 0));
  const error = maximum(outcomeErrors) + maximum(sums.map((sum) => sum.error)) + union.error;
  return { vectors: keptPlans(plans, vectors, union.kept), error };
}
