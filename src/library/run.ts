// From the options that users give to a finished job. The library and the command line both come through here.

import type { AnalysisOptions, Depth } from '../analysis/options.ts';
import type { Analysis } from '../analysis/result.ts';
import type { Problem } from '../model/problem.ts';
import { resultOf } from '../node/jobs/job.ts';
import { usableThreads } from '../node/machine.ts';
import { analysisFieldsIn } from '../options/given.ts';
import { monitorIn } from '../options/monitor.ts';
import type { AnalyzeOptions, CallOptions } from '../options/types.ts';
import { FpomdpError } from '../support/errors.ts';
import { readScheme, readValueFunction } from './read-options.ts';
import { runner } from './runner.ts';

export type Goal = Depth | 'simulate';

/** The options have been checked, and those for the reader are applied to the problem already. */
export async function run(problem: Problem, goal: Goal, given: CallOptions): Promise<Analysis> {
  const { lp, signal, onProgress } = given;
  const imported = given.policy === undefined ? undefined : await readValueFunction(given.policy, problem.model);
  const options: AnalysisOptions = {
    ...analysisFieldsIn(given),
    depth: goal === 'simulate' ? undefined : goal,
    quick: given.quick && goal === 'schemes' ? true : undefined,
    valueFunction: imported?.valueFunction,
    scheme: given.scheme === undefined ? undefined : await readScheme(given.scheme, problem),
    budget: { constraints: given.maxConstraints, marginal: given.maxMarginal, leaves: given.maxLeaves },
    monitor: goal === 'simulate' ? monitorIn(given) : undefined,
  };
  const kind = goal === 'simulate' ? 'simulate' : 'analyze';
  const spec = {
    kind,
    problem,
    options,
    lp,
    seconds: given.timeLimit ?? Infinity,
    threads: given.threads ?? usableThreads(),
  } as const;
  const job = runner.start(spec, ({ status }, { phase }) => {
    if (phase !== undefined && status === 'running') onProgress?.(phase);
  });
  const analysis = await resultOf(job, signal);
  if (analysis.status === 'failed') throw new FpomdpError(analysis.notes.at(-1));
  return { ...analysis, notes: [...(imported?.notes ?? []), ...analysis.notes] };
}

/** How far `analyze` goes. The bound `e` needs the steps that `quick` would leave out, so it overrides that. */
export function goalOf({ quick, compare, bound }: AnalyzeOptions): Goal {
  return compare ? 'rivals' : quick && bound !== 'e' ? 'schemes' : 'losses';
}
