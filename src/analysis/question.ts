import type { Problem } from '../model/problem.ts';
import type { SearchLimits } from '../search/worst-case/vector-search.ts';
import type { AnalysisOptions } from './options.ts';

export const DEFAULT_MARGINAL = 3;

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

export function searchLimitsOf({ problem, options }: Question): SearchLimits {
  return {
    constraints: options.budget?.constraints ?? problem.budget.constraints ?? Infinity,
    marginal: options.budget?.marginal ?? problem.budget.marginal ?? DEFAULT_MARGINAL,
  };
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
