// The results of earlier runs on one model, each under the key of what it depends on.

import type { Solution } from '../solve/solver.ts';
import { isSameData } from '../support/same-data.ts';

/** `improvable` ran to its deadline, but is no reason to say that time ran out. */
type PartEnding = 'done' | 'improvable' | 'outOfBudget' | 'tooLarge';

/** How the runs of one part have gone. It is plain data. */
export interface Outcome<Result = unknown> {
  readonly key: readonly unknown[];
  /** The latest values of the part's `basis` that it was run on. */
  readonly bases: readonly unknown[];
  readonly result: Result | undefined;
  readonly checkpoint: unknown;
  readonly notes: readonly string[];
  readonly ending: PartEnding;
  /** The time limit of the job that ran it, or less if it was interrupted. A job with no more would add little. */
  readonly jobSeconds: number;
  readonly memoryMegabytes: number;
}

export interface KeptWork {
  readonly solving: Outcome<Solution> | null;
  /** They hold for the value function of `solving` alone. The latest come last. */
  readonly results: readonly Outcome[];
}

export const NOTHING_KEPT: KeptWork = { solving: null, results: [] };

/** The first item of the solving part's key. */
export const SOLVING = 'solving';

/** Results that the question no longer asks for stay for a while, so that undoing an edit costs nothing. */
const MAX_UNUSED_RESULTS = 60;

export function outcomeIn({ solving, results }: KeptWork, key: readonly unknown[]): Outcome | undefined {
  return (key[0] === SOLVING ? [solving ?? undefined] : results).find((outcome) => isSameData(outcome?.key, key));
}

export function withOutcome(kept: KeptWork, outcome: Outcome): KeptWork {
  if (outcome.key[0] !== SOLVING) {
    return { ...kept, results: [...kept.results.filter(({ key }) => !isSameData(key, outcome.key)), outcome] };
  }
  const solving = outcome as Outcome<Solution>;
  const isSame = solving.result?.valueFunction === kept.solving?.result?.valueFunction;
  return { solving, results: isSame ? kept.results : [] };
}

export function withoutOldResults(kept: KeptWork, used: ReadonlySet<Outcome | undefined>): KeptWork {
  const unused = kept.results.filter((outcome) => !used.has(outcome));
  const old = new Set(unused.slice(0, -MAX_UNUSED_RESULTS));
  return old.size === 0 ? kept : { ...kept, results: kept.results.filter((outcome) => !old.has(outcome)) };
}
