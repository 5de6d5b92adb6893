import type { Analysis } from '../../src/analysis/result.ts';
import type { Budget, Problem, SourceMap } from '../../src/model/problem.ts';
import type { KnownValue } from '../../src/present/value-change.ts';
import type { Source } from '../documents/source.ts';
import type { ModelState } from '../protocol.ts';
import type { Run } from './run.ts';

/** All that the editor's views of one document are drawn from. */
export interface ModelRecord {
  readonly source: Source;
  /** The latest version without errors, which may be `source` itself. */
  readonly lastValid: Source | null;
  readonly state: ModelState;
  readonly problem: Problem | null;
  /** The search's limits: the problem's own, or else those of the settings. */
  readonly budget: Budget;
  /** Of this very problem, or null. */
  readonly analysis: Analysis | null;
  /** The run of an earlier problem, while the state is `outdated`. */
  readonly outdated: Run | null;
  /** The last value that was shown for a model other than this one. */
  readonly valueBeforeEdit: KnownValue | null;
}

/** A valid model with what is known about it so far. */
export interface Results {
  readonly problem: Problem;
  readonly sources: SourceMap;
  readonly analysis: Analysis;
}

export function resultsOf({ source, problem, analysis }: ModelRecord): Results | null {
  const { sources } = source.reading;
  return problem && sources && analysis && { problem, sources, analysis };
}
