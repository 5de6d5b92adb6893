import type { Model } from '../model/model.ts';
import { mapVectors, type Policy } from '../model/value-function.ts';
import { projectionOf } from '../schemes/marginals.ts';
import type { Analysis } from './result.ts';

/** The policy that an analysis stands for, or null without a whole value function. Unsearched, it drops nothing. */
export function policyOf(model: Model, { solution, found }: Pick<Analysis, 'solution' | 'found'>): Policy | null {
  if (solution === null || solution.value === null) return null;
  const { valueFunction } = solution;
  const everything = { approximation: projectionOf([[...model.states.keys()]]), switchSet: null };
  return { model, valueFunction, plans: found?.vectors ?? mapVectors(valueFunction, () => everything) };
}
