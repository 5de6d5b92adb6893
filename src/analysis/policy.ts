import type { Model } from '../model/model.ts';
import type { Policy } from '../model/value-function.ts';
import type { Analysis } from './result.ts';
import { policyWithScheme } from '../agent/one-scheme.ts';

/**
 * The policy that an analysis stands for, or null without a whole value function. Unsearched, it drops nothing,
 * or has the scheme that it was trained under.
 */
export function policyOf(model: Model, { solution, found }: Pick<Analysis, 'solution' | 'found'>): Policy | null {
  if (solution === null || solution.value === null) return null;
  const { valueFunction } = solution;
  if (found !== null) return { model, valueFunction, plans: found.vectors };
  return policyWithScheme({ model, valueFunction }, valueFunction.scheme ?? [[...model.states.keys()]]);
}

/** The policy, unless time ran out before it had a scheme: one that drops nothing is not what an export was to give. */
export function policyToExport(model: Model, analysis: Pick<Analysis, 'solution' | 'found'>): Policy | null {
  const hasScheme = analysis.found !== null || analysis.solution?.valueFunction.scheme !== undefined;
  return hasScheme ? policyOf(model, analysis) : null;
}
