import type { AnalysisOptions } from '../src/analysis/options.ts';
import type { Budget, Problem } from '../src/model/problem.ts';
import type { JobSpec } from '../src/node/jobs/messages.ts';
import { usableThreads } from '../src/node/machine.ts';
import { analysisFieldsIn } from '../src/options/given.ts';
import { optionsIn } from '../src/options/settings.ts';
import type { Settings } from '../src/options/types.ts';

/** A setting holds for every model, so a model's own budget overrides it. A flag, which is for one run, does not yield. */
export function budgetFor(own: Budget, { maxConstraints, maxMarginal }: Settings): Budget {
  return { ...own, constraints: own.constraints ?? maxConstraints, marginal: own.marginal ?? maxMarginal };
}

/** By default one core is left to the editor. */
export function threadsFor(settings: Settings): number {
  const cores = usableThreads();
  return Math.min(settings.threads, cores) || Math.max(1, cores - 1);
}

/** The job that analyses a problem under these settings. */
export function specFor(problem: Problem, settings: Settings, seconds: number, more: AnalysisOptions): JobSpec {
  const options: AnalysisOptions = {
    ...analysisFieldsIn(optionsIn(settings)),
    budget: budgetFor(problem.budget, settings),
    ...more,
  };
  return { kind: 'analyze', problem, options, seconds, threads: threadsFor(settings), lowPriority: true };
}
