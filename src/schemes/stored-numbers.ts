import type { Marginal } from '../model/approximation.ts';
import { hiddenVariables, type Model, valueCount } from '../model/model.ts';
import { withLoneVariables } from './marginals.ts';

/** The probabilities that a monitor keeps under a scheme over hidden variables: a table for each marginal. */
export function storedNumbers(model: Model, marginals: readonly Marginal[]): number {
  const tables = withLoneVariables(marginals, hiddenVariables(model));
  return tables.reduce((sum, marginal) => sum + valueCount(model, marginal), 0);
}
