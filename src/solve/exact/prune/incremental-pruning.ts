// Incremental pruning (Cassandra, Littman and Zhang 1997) in three steps: prune each outcome's vectors, form each
// action's cross-sum by regions, and prune the union. Witnesses pass from each step to the next. The result's surface
// lacks at most two tolerances for each outcome, and one more.

import { type Engine, runTasks, type Task } from '../../engine.ts';
import type { Surface } from '../../../lp/lp-engine.ts';
import { joinedRows, type Rows } from '../../../lp/rows.ts';
import { type ActionTerms, type BackedUpVector, DEFAULT_MAX_BYTES } from './backup.ts';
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
): BackedUpVector[] {
  const outcomes = terms.flatMap(({ projected }) => projected);
  const surfaces = runTasks(pruneOutcomeTask, tolerance, outcomes, engine);
  const actions = terms.map((own) => crossSumOf(own, surfaces.splice(0, own.projected.length)));
  const tally = new Int32Array(engine.pool === null ? new ArrayBuffer(4) : new SharedArrayBuffer(4));
  const backup = { actions, tolerance, blockCount: terms[0].reward.length, maxBytes, tally };
  const plans = runTasks(crossSumTask, backup, actions.flatMap(stretchesOf), engine).flat();
  const vectors = vectorsOf(terms, plans);
  const hints = joinedRows(plans.map(({ witnesses }) => witnesses));
  const kept = prunedUnion({ vectors, hints, tolerance }, engine);
  return keptPlans(plans, vectors, kept);
}
