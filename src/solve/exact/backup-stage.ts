// The Bellman backup of a stage, for each of its sets: project the next stage's vectors back through every outcome, and
// prune their sums. It refuses a stage whose projected vectors would not fit in memory.

import { packedRows } from '../../model/rows.ts';
import type { Stage } from '../../model/value-function.ts';
import { checkDeadline } from '../../support/deadline.ts';
import { TooLargeError } from '../../support/errors.ts';
import { type BackupError, backupError } from './backup-error.ts';
import type { SetDynamics, StageDynamics } from './dynamics.ts';
import { incrementalPruning } from './prune/incremental-pruning.ts';
import { monahan } from './prune/monahan.ts';
import { backProjectAll } from './prune/projection.ts';
import { largestReward, type Run } from './run.ts';

/** One step of dynamic programming: the vectors that are best somewhere, given those of the next stage. */
export function backUpStage(
  { options, engine, maxBytes }: Omit<Run, 'model' | 'regress'>,
  dynamics: StageDynamics,
  next: Stage | null,
  stagesToGo: number | null,
  tolerance: number,
): { stage: Stage; error: BackupError } {
  const backUp = options.method === 'monahan' ? monahan : incrementalPruning;
  let pruned = 0;
  const nextVectors = next?.sets.map(({ vectors }) => packedRows(vectors.map(({ values }) => values))) ?? [];
  const sets = dynamics.sets.map((set) => {
    if (next !== null) checkProjectedSize(set, next, maxBytes);
    const terms = set.actions.map(({ reward, outcomes }) => ({
      reward,
      projected: outcomes.map((outcome) => {
        checkDeadline(engine.deadline);
        return backProjectAll(outcome, nextVectors[outcome.nextSet], set.blockCount);
      }),
    }));
    const backup = backUp(terms, tolerance, engine, maxBytes);
    pruned = Math.max(pruned, backup.error);
    const vectors = backup.vectors.map(({ action, values, choices }) => ({
      action: set.actions[action].action,
      values,
      successors: next === null ? null : choices,
    }));
    const byAction = new Map(set.actions.map(({ action, outcomeOf }) => [action, outcomeOf]));
    const outcomes = Array.from(
      { length: set.actions.at(-1)!.action + 1 },
      (_, action) => byAction.get(action) ?? null,
    );
    return { partition: set.partition, blockCount: set.blockCount, vectors, outcomes };
  });
  const stage = { stagesToGo, setOf: dynamics.setOf, sets };
  return { stage, error: backupError(stage, next, { pruned, tolerance, largestReward: largestReward(dynamics) }) };
}

function checkProjectedSize({ actions, blockCount }: SetDynamics, next: Stage, maxBytes: number): void {
  const outcomes = actions.flatMap((action) => action.outcomes);
  const count = outcomes.reduce((sum, { nextSet }) => sum + next.sets[nextSet].vectors.length, 0);
  // Pruning keeps about one working copy of each.
  if (2 * count * blockCount * Float64Array.BYTES_PER_ELEMENT > maxBytes) {
    throw new TooLargeError(`its ${outcomes.length} outcomes need ${count} vectors of ${blockCount} blocks each`);
  }
}
