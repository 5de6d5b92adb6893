// The recommendation, and what the search's schemes were chosen for, in words.

import type { Analysis, Judgement, Objective } from '../analysis/result.ts';
import type { Projection } from '../model/approximation.ts';
import type { Model } from '../model/model.ts';
import { storedNumbers } from '../schemes/stored-numbers.ts';
import { isSameData } from '../support/same-data.ts';
import { counted } from '../support/words.ts';
import { losesNothing, lossText } from './judgement.ts';
import { marginalsBriefly } from './schemes.ts';

/** They follow "chosen for". */
export const OBJECTIVES: Readonly<Record<Objective, string>> = {
  start: "this model's start",
  worstCase: 'the worst start',
};

const UNTESTED = 'Time ran out before the search for it was done.';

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

/** `Recommended: {F3, F4}. It stores 10 numbers and loses 1 from this model's start.` A caveat may follow. */
export function recommendationLines(model: Model, { recommended, recommendation }: Analysis): string[] {
  if (recommended === null || recommendation === null) return [];
  const { marginals } = recommended.approximation as Projection;
  const { loss } = recommended;
  const isEnough = loss === null ? recommendation.isExact : losesNothing(loss);
  const lead =
    marginals.length === 0 && isEnough
      ? 'Recommended: {} is enough. It keeps no correlation,'
      : `Recommended: ${marginalsBriefly(model, marginals)}. It`;
  const stores = `stores ${counted(storedNumbers(model, marginals), 'number')}`;
  const from = `from ${OBJECTIVES.start}`;
  const loses = isEnough ? ` and loses nothing ${from}` : loss ? ` and loses ${lossText(loss)} ${from}` : '';
  const excess = recommendation.exceedsBudget ? ['No single scheme within the budget meets the requirement.'] : [];
  return [`${lead} ${stores}${loses}.`, ...excess, ...(recommendation.isDefault && !isEnough ? [UNTESTED] : [])];
}
