import type { AnalysisOptions } from '../../analysis/options.ts';
import type { Resumption } from '../../analysis/time-budget.ts';
import type { Problem } from '../../model/problem.ts';
import type { Deadline } from '../../support/deadline.ts';
import type { LpChoice } from '../threads/lp-on-thread.ts';
import type { PackedChanges } from './packed-stages.ts';
import type { PackedWork } from './packed-work.ts';

/** What to compute, and on what. It is plain data. */
export interface JobSpec {
  readonly kind: 'analyze' | 'simulate';
  readonly problem: Problem;
  readonly options: AnalysisOptions;
  /** The time limit, from the moment that the job starts. It may be `Infinity`. */
  readonly seconds: number;
  readonly lp?: LpChoice;
  readonly threads?: number;
  /** Where cores are short, the caller's thread goes first. This stays so for the worker's later jobs. */
  readonly lowPriority?: boolean;
  /** With this, the job starts from the work that is given, and its replies bring what it adds. */
  readonly keeping?: { readonly kept?: PackedWork };
  readonly resumes?: Resumption;
}

export interface JobRequest {
  readonly spec: JobSpec;
  readonly deadline: Deadline;
}

export interface JobReply extends PackedChanges {
  readonly work?: PackedWork | null;
  /** The job's last reply: the worker is free again. */
  readonly last: boolean;
}

/** The fields of `next` that differ from those of `previous` by reference. */
export function changedFields<Fields extends object>(
  previous: Fields | null | undefined,
  next: Partial<Fields>,
): Partial<Fields> {
  const changed = Object.entries(next).filter(([name, value]) => value !== previous?.[name as keyof Fields]);
  return Object.fromEntries(changed) as Partial<Fields>;
}
