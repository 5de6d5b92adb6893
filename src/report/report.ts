import { type Analysis, type Judgement, NOTHING_YET, type Objective, type Solution } from '../analysis/result.ts';
import type { Problem, SourceMap } from '../model/problem.ts';
import type { SweepJson } from '../present/sweep-types.ts';
import { type Absence, type Headline, headlineOf } from './views/headline.ts';
import { type CostPoint, costPoints } from './views/trade-offs.ts';

export interface ShownSweep {
  readonly result: SweepJson;
  /** The model was edited after the sweep began. */
  readonly isOutdated: boolean;
}

/** All that the page shows, as plain data. Large fields keep their identity, so that an update can leave them out. */
export interface Report {
  readonly fileName: string;
  readonly headline: Headline;
  readonly problem: Problem | null;
  readonly solution: Solution | null;
  readonly found: Judgement | null;
  readonly objective: Objective | null;
  readonly recommended: Judgement | null;
  readonly tree: Judgement | null;
  readonly declared: readonly (Judgement | null)[];
  /** Only figures, since the switch sets behind a point can be larger than the value function. */
  readonly points: readonly CostPoint[];
  /** The latest that was made in the editor. */
  readonly sweep?: ShownSweep;
}

/** A report that stands alone, and so brings the text that its links lead to. */
export interface SavedReport extends Report {
  readonly text: string;
  readonly sources: SourceMap;
}

export function reportOf(fileName: string, problem: Problem | null, results: Analysis | Absence): Report {
  const headline = headlineOf(fileName, problem, results);
  const isAbsent = problem === null || !('status' in results);
  const { solution, found, objective, recommended, tree, declared } = isAbsent ? NOTHING_YET : results;
  const points = isAbsent ? [] : costPoints(problem, results);
  return { fileName, headline, problem, solution, found, objective, recommended, tree, declared, points };
}
