import type { Marginal } from '../model/approximation.ts';
import { jointSize, type Model } from '../model/model.ts';
import { withLoneVariables } from './marginals.ts';

/** The probabilities that a monitor keeps under a scheme over hidden variables: a table for each marginal. */
export function storedNumbers({ states }: Model, marginals: readonly Marginal[]): number {
  const hidden = [...states.keys()].filter((variable) => !states[variable].visible);
  return withLoneVariables(marginals, hidden).reduce(
    (sum, marginal) => sum + jointSize(marginal.map((variable) => states[variable])),
    0,
  );
}
