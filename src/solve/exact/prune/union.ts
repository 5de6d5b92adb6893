// Pruning the union of the actions' vectors. A large one is screened first, which threads can share. That settles
// nearly every vector, and only those that tie are left for one thread.

import { type Engine, runTasks, type Task } from '../../engine.ts';
import type { Screening, Surface } from '../../../pruning/pruner.ts';
import { pickedRows, type Rows } from '../../../model/rows.ts';
import { maximum } from '../../../model/vector-math.ts';
import { findColumnMerge, mergedBeliefs, mergedVectors } from './merge-columns.ts';

/** Neither depends on the number of threads, so neither does the result. */
const LEAST_TO_SCREEN = 6000;
const VECTORS_PER_TASK = 1000;

interface Union {
  readonly vectors: Rows;
  readonly hints: Rows;
  readonly tolerance: number;
}

export const screenTask: Task<Union, number, Screening> = {
  name: 'screen',
  run(union, first, { lp, deadline }) {
    const end = Math.min(first + VECTORS_PER_TASK, union.vectors.count);
    return lp.screen({ ...union, first, end }, deadline);
  },
};

/** The indices, ascending, of the vectors that make the upper surface. Of equal vectors the first stays. */
export function prunedUnion(given: Union, engine: Engine): Pick<Surface, 'kept' | 'error'> {
  const merge = findColumnMerge(given.vectors);
  const union = { ...given, vectors: mergedVectors(merge, given.vectors), hints: mergedBeliefs(merge, given.hints) };
  const { vectors, tolerance } = union;
  if (vectors.count < LEAST_TO_SCREEN) return engine.lp.upperSurface(union, engine.deadline);

  const firsts = Array.from({ length: Math.ceil(vectors.count / VECTORS_PER_TASK) }, (_, at) => at * VECTORS_PER_TASK);
  const screenings = runTasks(screenTask, union, firsts, engine);
  const screened = maximum(screenings.map(({ error }) => error));
  const { sure, open } = sortOut(screenings, vectors);
  const left = Int32Array.from(sure.concat(open));
  if (open.length === 0) return { kept: left, error: screened };
  const rest = { vectors: pickedRows(vectors, left), tolerance, sure: sure.length };
  const { kept, error } = engine.lp.upperSurface(rest, engine.deadline);
  return { kept: kept.map((at) => left[at]).sort(), error: Math.max(screened, error) };
}

/** A vector that leads is sure to stay, so one that is covered by such vectors alone can go. */
function sortOut(screenings: readonly Screening[], { count }: Rows): { sure: number[]; open: number[] } {
  const leads = new Int32Array(count);
  screenings.forEach((screening, task) => leads.set(screening.leads, task * VECTORS_PER_TASK));
  const [sure, open]: number[][] = [[], []];
  screenings.forEach(({ leads: own, covers }, task) => {
    const places = covers.length / own.length;
    for (let at = 0; at < own.length; at++) {
      const isSettled = covers.subarray(at * places, (at + 1) * places).every((id) => id < 0 || leads[id] === 1);
      if (own[at] === 1) sure.push(task * VECTORS_PER_TASK + at);
      else if (!isSettled) open.push(task * VECTORS_PER_TASK + at);
    }
  });
  return { sure, open };
}
