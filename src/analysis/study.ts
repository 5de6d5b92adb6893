import { pairWork, type SwitchProblem } from '../bounds/for-each-set.ts';
import type { Problem } from '../model/problem.ts';
import { visitCounts } from '../evaluate/visits.ts';
import type { SearchLimits } from '../search/worst-case/vector-search.ts';
import type { StageDynamics } from '../solve/exact/dynamics.ts';
import type { AnalysisOptions } from './options.ts';
import type { Allowance, Progress } from './progress.ts';
import type { Solution } from './result.ts';
import type { Solved } from './solve-step.ts';

export const DEFAULT_MARGINAL = 3;
/** With less work than this in all, every vector is analysed, so their order does not matter. */
const LEAST_WORK_FOR_VISITS = 5e6;
/** Without a time limit, the seconds that all steps after solving share, for exact value functions and for others. */
const EXACT_SECONDS = 240;
const ESTIMATE_SECONDS = 40;

/** What the steps after solving share. */
export interface Study {
  readonly problem: Problem;
  readonly options: AnalysisOptions;
  readonly solution: Solution;
  readonly subject: SwitchProblem;
  /** Null where Alt sets cannot be built. */
  readonly dynamics: readonly StageDynamics[] | null;
  readonly limits: SearchLimits;
  readonly progress: Progress;
  /** A share of the time that is left. */
  allow(share: number): Allowance;
}

export function beginStudy(problem: Problem, options: AnalysisOptions, solved: Solved, progress: Progress): Study {
  const { model } = problem;
  const { solution, dynamics } = solved;
  const { valueFunction } = solution;
  const endsAt = Date.now() + 1000 * (valueFunction.origin === 'exact' ? EXACT_SECONDS : ESTIMATE_SECONDS);
  const allow = (share: number): Allowance => ({ share, seconds: (share * Math.max(0, endsAt - Date.now())) / 1000 });

  const work = valueFunction.stages.flatMap(({ sets }) => sets).reduce((sum, set) => sum + pairWork(set), 0);
  const visits =
    work >= LEAST_WORK_FOR_VISITS && solution.value !== null && canProject(problem)
      ? progress.attempt('counting visits', allow(0.08), ({ deadline }) =>
          visitCounts(model, valueFunction, { seed: options.seed }, deadline),
        )
      : null;
  const onShortOfTime = (): void => progress.fallShort();
  const subject = { model, valueFunction, switchTest: options.switchTest ?? 'lp', visits, onShortOfTime };
  const limits = {
    constraints: options.budget?.constraints ?? problem.budget.constraints ?? Infinity,
    marginal: options.budget?.marginal ?? problem.budget.marginal ?? DEFAULT_MARGINAL,
  };
  return { problem, options, solution, subject, dynamics, limits, progress, allow };
}

/** Whether there is a correlation to drop. */
export function canProject({ model }: Pick<Problem, 'model'>): boolean {
  return model.states.filter(({ visible }) => !visible).length > 1;
}
