// One action's cross-sum, posed for the LP kernel and cut into tasks.

import type { Task } from '../../engine.ts';
import type { CrossSumProblem, Sums, Surface } from '../../../pruning/pruner.ts';
import type { ColumnGroups } from '../../../model/equal-columns.ts';
import { joinedRows, pickedRows, type Rows, zeroRows } from '../../../model/rows.ts';
import { type ActionTerms, checkMemory } from './backup.ts';
import { findColumnMerge, mergedBeliefs, mergedVectors, unmergedBeliefs } from './merge-columns.ts';
import type { Plans } from './plans.ts';

/** A cross-sum is cut into this many tasks at most, and none for fewer pairs of vectors, whatever the threads. */
const TASKS_PER_ACTION = 16;
const PAIRS_PER_TASK = 500;

/** The problem holds the outcomes that leave a choice, over merged columns. */
interface CrossSum extends Pick<CrossSumProblem, 'vectors' | 'starts' | 'witnesses'> {
  readonly merge: ColumnGroups | null;
  /** Which outcomes those are. */
  readonly open: readonly number[];
  /** By vector of the problem, its index in the next stage. */
  readonly successors: Int32Array;
  /** By outcome, a choice, which is the only one unless the outcome is open. */
  readonly defaults: Int32Array;
}

interface CrossSums {
  readonly actions: readonly CrossSum[];
  readonly tolerance: number;
  readonly blockCount: number;
  readonly maxBytes: number;
  /** How many sums all threads have found. */
  readonly tally: Int32Array;
}

interface Stretch extends Pick<CrossSumProblem, 'first' | 'end'> {
  readonly action: number;
}

interface WitnessedPlans extends Plans {
  readonly witnesses: Rows;
}

/** `surfaces` has the surface of each outcome's vectors. */
export function crossSumOf({ projected }: ActionTerms, surfaces: readonly Surface[]): CrossSum {
  const sizeOf = (outcome: number): number => surfaces[outcome].kept.length;
  const open = [...surfaces.keys()].filter((outcome) => sizeOf(outcome) > 1).sort((a, b) => sizeOf(a) - sizeOf(b));
  const starts = new Int32Array(open.length + 1);
  open.forEach((outcome, at) => (starts[at + 1] = starts[at] + sizeOf(outcome)));
  const successors = new Int32Array(starts[open.length]);
  open.forEach((outcome, at) => successors.set(surfaces[outcome].kept, starts[at]));
  const vectors = joinedRows(open.map((outcome) => pickedRows(projected[outcome], surfaces[outcome].kept)));
  const merge = open.length > 1 ? findColumnMerge(vectors) : null;
  return {
    vectors: mergedVectors(merge, vectors),
    starts,
    witnesses: mergedBeliefs(merge, surfaces[open[0]]?.witnesses ?? vectors),
    merge,
    open,
    successors,
    defaults: Int32Array.from(surfaces, ({ kept }) => kept[0]),
  };
}

export function stretchesOf({ vectors, witnesses }: CrossSum, action: number): Stretch[] {
  const { count } = witnesses;
  const pairs = count * (vectors.count - count);
  const tasks = Math.max(1, Math.min(TASKS_PER_ACTION, count, Math.floor(pairs / PAIRS_PER_TASK)));
  const cut = (task: number): number => Math.floor((task * count) / tasks);
  return Array.from({ length: tasks }, (_, task) => ({ action, first: cut(task), end: cut(task + 1) }));
}

export const crossSumTask: Task<CrossSums, Stretch, { found: WitnessedPlans[]; error: number }> = {
  name: 'cross-sum',
  run({ actions, tolerance, blockCount, maxBytes, tally }, { action, first, end }, { lp, deadline }) {
    const sum = actions[action];
    const { vectors, starts, witnesses, open, defaults } = sum;
    const found: WitnessedPlans[] = [];
    const take = (sums: Sums): void => {
      const { count } = sums.witnesses;
      checkMemory(Atomics.add(tally, 0, count) + count, blockCount, defaults.length, maxBytes);
      found.push({
        action,
        count,
        choices: choicesOf(sum, sums),
        witnesses: unmergedBeliefs(sum.merge, sums.witnesses),
      });
    };
    if (open.length > 0)
      return { found, error: lp.crossSum({ vectors, starts, witnesses, first, end, tolerance }, deadline, take) };
    take({ choices: new Int32Array(0), witnesses: zeroRows(1, blockCount) });
    return { found, error: 0 };
  },
};

function choicesOf({ open, successors, defaults }: CrossSum, sums: Sums): Int32Array {
  const choices = new Int32Array(sums.witnesses.count * defaults.length);
  for (let start = 0, at = 0; start < choices.length; start += defaults.length) {
    for (let outcome = 0; outcome < defaults.length; outcome++) choices[start + outcome] = defaults[outcome];
    for (let entry = 0; entry < open.length; entry++) choices[start + open[entry]] = successors[sums.choices[at++]];
  }
  return choices;
}
