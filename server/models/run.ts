import type { Analysis } from '../../src/analysis/result.ts';
import type { JobSpec } from '../../src/node/jobs/messages.ts';
import { compareMerits, meritOf } from '../../src/solve/solver.ts';
import { isSameData } from '../../src/support/same-data.ts';

/** An analysis, with what it is an analysis of. */
export interface Run {
  readonly spec: JobSpec;
  readonly analysis: Analysis;
}

/** Whether two jobs ask the same question, leaving aside how far they go and how long they may take. */
export function isSameQuestion(a: JobSpec, b: JobSpec): boolean {
  return a.problem === b.problem && isSameData({ ...a.options, depth: null }, { ...b.options, depth: null });
}

/** Whether the job would tell nothing new. A run that failed or was cancelled is repeated only on a command. */
export function covers({ spec, analysis }: Run, wanted: JobSpec): boolean {
  const deepEnough = spec.options.depth === 'tradeOffs' || wanted.options.depth !== 'tradeOffs';
  const longEnough = analysis.status !== 'outOfBudget' || spec.seconds >= wanted.seconds;
  return isSameQuestion(spec, wanted) && deepEnough && longEnough;
}

/**
 * A second run on one question shows the first one's results as soon as it has started. Until then, or if the store
 * has lost them, they stay in view from here.
 */
export function fuller(later: Run, earlier: Run | null): Run {
  if (earlier === null || later.analysis.status === 'done' || !isSameQuestion(later.spec, earlier.spec)) return later;
  if (compareMerits(meritOf(later.analysis.solution), meritOf(earlier.analysis.solution)) >= 0) return later;
  const { status, phase } = later.analysis;
  const notes = status === 'running' ? [] : later.analysis.notes;
  const analysis = { ...earlier.analysis, status, phase, notes: [...new Set([...earlier.analysis.notes, ...notes])] };
  return { spec: later.spec, analysis };
}
