// The recommendation, and what the search's schemes were chosen for, in words.

import type { Analysis, Judgement, Objective } from '../analysis/result.ts';
import { isSameData } from '../support/same-data.ts';

/** They follow "chosen for". */
export const OBJECTIVES: Readonly<Record<Objective, string>> = {
  start: "this model's start",
  worstCase: 'the worst start',
};

/** Whether the search's schemes are the recommended one, so that a view need show it only once. */
export function foundIsRecommended({ found, recommended }: Pick<Analysis, 'found' | 'recommended'>): boolean {
  return recommended !== null && isSameData(found?.approximation, recommended.approximation);
}

/** The recommended scheme, unless a view shows it already as a declared one. */
export function undeclaredRecommendation({
  recommended,
  declared,
}: Pick<Analysis, 'recommended' | 'declared'>): Judgement | null {
  const isDeclared = declared.some((one) => isSameData(one?.approximation, recommended?.approximation));
  return recommended === null || isDeclared ? null : { ...recommended, name: 'Recommended' };
}
