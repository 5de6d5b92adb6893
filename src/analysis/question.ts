import type { Problem } from '../model/problem.ts';
import { DEFAULT_MARGINAL } from '../options/table.ts';
import type { SchemeLimits } from '../schemes/lattice.ts';
import type { AnalysisOptions } from './options.ts';
import type { Objective } from './result.ts';

/** As the option `scheme`, it stands for whatever scheme comes to be recommended. */
export const RECOMMENDED = 'recommended';

/** What a job is asked. */
export interface Question {
  readonly problem: Problem;
  readonly options: AnalysisOptions;
}

/** Whether there is a correlation to drop. */
export function canProject({ model }: Pick<Problem, 'model'>): boolean {
  return model.states.filter(({ visible }) => !visible).length > 1;
}

/** The options on which a solution depends. More time or memory only continues it. */
export function solvingOptionsOf({
  options: { method, residual, seed },
}: Question): Pick<AnalysisOptions, 'method' | 'residual' | 'seed'> {
  return { method, residual, seed };
}

export function searchLimitsOf({ problem, options }: Question): SchemeLimits {
  return {
    constraints: options.budget?.constraints ?? problem.budget.constraints ?? Infinity,
    marginal: options.budget?.marginal ?? problem.budget.marginal ?? DEFAULT_MARGINAL,
  };
}

/** Null leaves it to the result: the worst case where no vector need switch, and otherwise the start. */
export function askedObjective({ problem, options }: Question): Objective | null {
  const { bound, quick, guide } = options;
  if (bound !== undefined) return bound === 'start' ? 'start' : 'worstCase';
  const isRequired = problem.requirements.some(({ scheme, fromStart }) => scheme === null && !fromStart);
  return quick || guide !== undefined || isRequired ? 'worstCase' : null;
}

/** The least loss that a requirement on the search allows, if there is one. */
export function allowedLoss({ problem }: Question): number | null {
  const limits = problem.requirements.flatMap(({ scheme, maxLoss }) => (scheme === null ? maxLoss : []));
  return limits.length === 0 ? null : Math.min(...limits);
}

/** The leaves of the density tree that is to be sought, if one is. */
export function leavesOf({ problem, options }: Question): number | null {
  return options.budget?.leaves ?? problem.budget.leaves;
}

/** If not, the steps after solving are trivial. */
export function hasSchemesToJudge(question: Question): boolean {
  const { problem, options } = question;
  return (
    canProject(problem) || problem.schemes.length > 0 || leavesOf(question) !== null || options.scheme !== undefined
  );
}
