import type { Marginal } from '../model/approximation.ts';
import { mapVectors, type Policy } from '../model/value-function.ts';
import { projectionOf } from '../schemes/marginals.ts';
import type { SolvedModel } from './epoch.ts';

/** The policy that keeps one scheme for every vector, with no switch sets. */
export function policyWithScheme({ model, valueFunction }: SolvedModel, marginals: readonly Marginal[]): Policy {
  const plan = { approximation: projectionOf(marginals), switchSet: null };
  return { model, valueFunction, plans: mapVectors(valueFunction, () => plan) };
}
