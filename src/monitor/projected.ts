import type { Approximation } from '../model/approximation.ts';
import type { Action } from '../model/model.ts';
import { approximatorOf } from './approximations/approximator-of.ts';
import { summarized } from './approximations/approximator.ts';
import { updated } from './inference/action-network.ts';
import { networkByColumn } from './inference/columns.ts';
import { distributionOver, type Network } from './inference/network.ts';
import type { Percept } from './percept.ts';
import type { Belief } from './belief.ts';

export const NO_CORRELATION: Approximation = { kind: 'projection', marginals: [] };

interface ProjectedBelief extends Belief {
  updated(action: Action, percept: Percept): ProjectedBelief;
  simplified(approximation: Approximation): ProjectedBelief;
}

/**
 * A belief that is projected, or put through a density tree or a linear map, before each decision. The updated belief
 * is never listed: the approximation's marginals come straight from the action's network.
 */
export function projectedBelief(network: Network): ProjectedBelief {
  return {
    visible: network.evidence,
    network,
    approximates: true,
    updated: (action, percept) => projectedBelief(updated(network, action, percept)),
    simplified: (approximation) =>
      projectedBelief(summarized(network, approximatorOf(network.workspace.model, approximation))),
    distribution: (table, count) => distributionOver(network, table, count),
    byColumn: (set) => networkByColumn(network, set),
  };
}
