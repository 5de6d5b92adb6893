// Incremental pruning (Cassandra, Littman and Zhang 1997) in three steps: prune each outcome's vectors, form each
// action's cross-sum by regions, and prune the union. Witnesses pass from each step to the next. The result's surface
// lacks at most two tolerances for each outcome, and one more.

import { type Engine, runTasks, type Task } from '../../engine/engine.ts';
import type { Surface } from '../../lp/lp-engine.ts';
import { type ActionTerms, type BackedUpVector, checkMemory, DEFAULT_MAX_BYTES, sumOfChoices } from './backup.ts';
import { branchCount, type Branches, crossSum, type Options } from './cross-sum.ts';
import { type ColumnMerge, findColumnMerge, mergedBelief, mergedVectors, unmergedBelief } from './merge-columns.ts';
import { surfaceOf } from './prune.ts';

/** A cross-sum is split into this many tasks at most, whatever the number of threads. */
const TASKS_PER_ACTION = 16;

interface Action {
  readonly merge: ColumnMerge | null;
  /** By outcome, over the merged columns. */
  readonly options: readonly Options[];
}

interface CrossSums {
  readonly actions: readonly Action[];
  readonly tolerance: number;
  readonly blockCount: number;
  readonly maxBytes: number;
  /** How many sums all threads have found. */
  readonly tally: Int32Array;
}

interface Sum {
  readonly action: number;
  readonly choices: Int32Array;
  readonly witness: Float64Array | null;
}

export const pruneOutcomeTask: Task<number, readonly Float64Array[], Surface> = {
  name: 'prune-outcome',
  run: (tolerance, vectors, engine) => surfaceOf(vectors, tolerance, engine),
};

export const crossSumTask: Task<CrossSums, Branches & { readonly action: number }, Sum[]> = {
  name: 'cross-sum',
  run({ actions, tolerance, blockCount, maxBytes, tally }, { action, ...branches }, engine) {
    const { merge, options } = actions[action];
    const sums: Sum[] = [];
    crossSum(options, branches, tolerance, engine, (choices, witness) => {
      checkMemory(Atomics.add(tally, 0, 1) + 1, blockCount, options.length, maxBytes);
      sums.push({ action, choices: choices.slice(), witness: unmergedBelief(merge, witness) });
    });
    return sums;
  },
};

/** The vectors of one backup, by action. Of equal vectors, the first action's stays. */
export function incrementalPruning(
  terms: readonly ActionTerms[],
  tolerance: number,
  engine: Engine,
  maxBytes = DEFAULT_MAX_BYTES,
): BackedUpVector[] {
  const actions = prunedOutcomes(terms, tolerance, engine);
  const tally = new Int32Array(engine.pool === null ? new ArrayBuffer(4) : new SharedArrayBuffer(4));
  const shared = { actions, tolerance, blockCount: terms[0]?.reward.length ?? 0, maxBytes, tally };
  const sums = runTasks(crossSumTask, shared, actions.flatMap(stretchesOf), engine).flat();
  const vectors = sums.map(({ action, choices }) => sumOfChoices(terms[action], choices));
  const hints = sums.map(({ witness }) => witness);
  const { kept } = surfaceOf(vectors, tolerance, engine, hints);
  return kept.map((index) => ({ action: sums[index].action, values: vectors[index], choices: sums[index].choices }));
}

function prunedOutcomes(terms: readonly ActionTerms[], tolerance: number, engine: Engine): Action[] {
  const outcomes = terms.flatMap(({ projected }) => projected);
  const surfaces = runTasks(pruneOutcomeTask, tolerance, outcomes, engine);
  let done = 0;
  return terms.map(({ projected }) => {
    const own = surfaces.slice(done, (done += projected.length));
    const kept = own.map((surface, outcome) => surface.kept.map((choice) => projected[outcome][choice]));
    const merge = findColumnMerge(kept.filter((vectors) => vectors.length > 1).flat());
    const options = own.map((surface, outcome) => ({
      outcome,
      choices: surface.kept,
      vectors: mergedVectors(merge, kept[outcome]),
      witnesses: surface.witnesses.map((witness) => mergedBelief(merge, witness)),
    }));
    return { merge, options };
  });
}

function stretchesOf({ options }: Action, action: number): (Branches & { action: number })[] {
  const count = branchCount(options);
  const isProduct = options.filter(({ choices }) => choices.length > 1).length > 1;
  const length = isProduct ? Math.ceil(count / TASKS_PER_ACTION) : count;
  return Array.from({ length: Math.ceil(count / length) }, (_, stretch) => ({
    action,
    first: stretch * length,
    end: Math.min(count, (stretch + 1) * length),
  }));
}
