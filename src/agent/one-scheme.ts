// Policies in which all vectors of a stage have one scheme.

import type { Marginal } from '../model/approximation.ts';
import { mapVectors, type Policy } from '../model/value-function.ts';
import { factoredProjection, projectionOf } from '../schemes/marginals.ts';
import { oncePer } from '../support/memo.ts';
import type { SolvedModel } from './epoch.ts';

/** The policy that keeps one scheme for every vector, with no switch sets. */
export function policyWithScheme(solved: SolvedModel, marginals: readonly Marginal[]): Policy {
  return policyWithStageSchemes(solved, () => marginals);
}

/** Likewise with a scheme for each stage. */
export function policyWithStageSchemes(
  { model, valueFunction }: SolvedModel,
  schemeAt: (stage: number) => readonly Marginal[],
): Policy {
  const planFor = oncePer((marginals: readonly Marginal[]) => ({
    approximation: projectionOf(marginals),
    switchSet: null,
  }));
  return { model, valueFunction, plans: mapVectors(valueFunction, (_, stage) => planFor(schemeAt(stage))) };
}

/** The scheme that a factored agent keeps for all of its vectors. */
export function factoredScheme({ plans }: Policy): readonly Marginal[] {
  return factoredProjection(plans[0][0][0].approximation).marginals;
}
