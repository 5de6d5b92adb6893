// How much each vector matters from the model's own start.

import type { Judgement } from '../analysis/result.ts';
import { lossShares } from '../evaluate/loss-sources.ts';
import type { PerVector } from '../model/value-function.ts';
import { oncePer } from '../support/memo.ts';
import { numberText } from './numbers.ts';

const DIGITS = 3;

export interface Usage {
  readonly visits: number;
  /** Null where the loss could not be traced to any decision. */
  readonly lossShare: number | null;
}

const usages = oncePer(({ sources, loss }: Judgement): PerVector<Usage> => {
  const shares = lossShares(sources!, loss!);
  return sources!.visits.map((sets, stage) =>
    sets.map((counts, set) => counts.map((visits, at) => ({ visits, lossShare: shares?.[stage][set][at] ?? null }))),
  );
});

/** Null until the loss has been traced. */
export function usageOf(judgement: Judgement | null | undefined): PerVector<Usage> | null {
  return judgement?.sources && judgement.loss ? usages(judgement) : null;
}

/** The vectors where most is lost first, and then those that are intended most often. */
export function byImportance(a: Usage | undefined, b: Usage | undefined): number {
  // Rounded, so that noise does not reorder equals.
  const size = (figure?: number | null): number => Math.fround(Math.abs(figure ?? 0));
  return size(b?.lossShare) - size(a?.lossShare) || size(b?.visits) - size(a?.visits);
}

/** The titles of the two columns, and their cells. */
export const USAGE_COLUMNS = {
  Visits: ({ visits }: Usage): string => numberText(visits, DIGITS),
  'Lost here': ({ lossShare }: Usage): string => (lossShare === null ? '-' : numberText(lossShare, DIGITS)),
} as const;
