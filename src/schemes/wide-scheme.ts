// A large practical scheme, chosen from the network alone: variables are joined in the order of how many of the
// update's factors read both. It is a guess at where beliefs become correlated, and looks at no number.

import type { Marginal } from '../model/approximation.ts';
import type { Model } from '../model/model.ts';
import { lookUpOrMake } from '../support/memo.ts';
import { relevanceOf } from './relevance.ts';
import { pairsWithin, SchemeGraph } from './scheme-graph.ts';
import { initialTies, stepTies } from './ties.ts';

/** Actions share most of their factors, so an even spread of this many stands for all. */
const ACTIONS_READ = 32;
/** A factor that reads more variables says little about any two of them. */
const WIDEST_FACTOR = 12;

/** It contains `from`, and adds marginals of up to `width` variables. */
export function wideScheme(model: Model, from: readonly Marginal[], width: number): Marginal[] {
  const tracked = new Set(relevanceOf(model).withCauses);
  const stride = Math.ceil(model.actions.length / ACTIONS_READ);
  const steps = model.actions.filter((_, at) => at % stride === 0).map((action) => stepTies(model, action, tracked));
  const weights = new Map<string, { pair: Marginal; weight: number }>();
  for (const factor of [initialTies(model, tracked), ...steps].flatMap(({ factors }) => factors)) {
    const variables = [...new Set(factor.map((node) => (node < 0 ? ~node : node)))].filter((one) => tracked.has(one));
    if (variables.length > WIDEST_FACTOR) continue;
    for (const pair of pairsWithin([variables])) {
      lookUpOrMake(weights, pair.join(), () => ({ pair, weight: 0 })).weight += 1 / variables.length;
    }
  }
  const graph = new SchemeGraph(from, model.states.length);
  for (const { pair } of [...weights.values()].sort((a, b) => b.weight - a.weight)) {
    const join = graph.joinOf(pair);
    if (join !== null && join.marginal.length <= width && graph.isPractical(join)) graph.join(join);
  }
  return graph.marginals;
}
