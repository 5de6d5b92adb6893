// Exact monitoring. The belief is held as one joint table for each group of variables that depend on each other.
// While a group is too large for that, it is held as the network of all steps so far, which works for as long as few
// variables, or few steps, bear on the questions asked.

import { type Action, hiddenVariables, type Model, valueCount } from '../model/model.ts';
import type { InitialBelief } from '../model/sparse-belief.ts';
import type { Assignment } from '../model/table.ts';
import { TooLargeError } from '../support/errors.ts';
import { grouped } from '../support/words.ts';
import { approximatorOf } from './approximations/approximator-of.ts';
import { type Approximator, summarized } from './approximations/approximator.ts';
import type { Belief } from './belief.ts';
import { updated } from './inference/action-network.ts';
import { networkByColumn } from './inference/columns.ts';
import { initialNetwork } from './inference/initial-network.ts';
import { distributionOver, extend, type Network } from './inference/network.ts';
import { dependentGroups } from './inference/parts.ts';
import type { Structure } from './inference/structure.ts';
import type { Percept } from './percept.ts';

/** Up to this many hidden states, one table is quicker than telling the groups apart. */
const SINGLE_TABLE_STATES = 256;
const MAX_GROUP_STATES = 2 ** 20;
/** On a short horizon the network of all steps stays small, and is quicker than large tables. */
const SHORT_HORIZON = 4;
const MAX_GROUP_STATES_ON_SHORT_HORIZON = 2 ** 12;
/** Each step makes every later question dearer, so the network of all steps ends here. */
const MAX_UNROLLED_STEPS = 32;

export function exactStart(model: Model, visible: Assignment, initial?: InitialBelief): Network {
  return collapsed(initialNetwork(model, visible, initial));
}

export function exactUpdate(network: Network, action: Action, percept: Percept): Network {
  return collapsed(updated(network, action, percept));
}

export function exactBelief(network: Network): Belief {
  const belief: Belief = {
    visible: network.evidence,
    network,
    approximates: false,
    updated: (action, percept) => exactBelief(exactUpdate(network, action, percept)),
    simplified: () => belief,
    distribution: (table, count) => distributionOver(network, table, count),
    byColumn: (set) => networkByColumn(network, set),
  };
  return belief;
}

function collapsed(network: Network): Network {
  const approximator = extend(network, 'exact', losslessForm).compiled.made;
  if (approximator !== null) return summarized(network, approximator);
  if (network.compiled.structure.steps <= MAX_UNROLLED_STEPS) return network;
  throw new TooLargeError(
    `After ${MAX_UNROLLED_STEPS} steps the exact belief ties more than ${grouped(MAX_GROUP_STATES)} states together. ` +
      'Monitor with a projection or with particles.',
  );
}

function losslessForm(structure: Structure): Approximator | null {
  const { model } = structure;
  const hidden = hiddenVariables(model);
  if (valueCount(model, hidden) <= SINGLE_TABLE_STATES)
    return approximatorOf(model, { kind: 'projection', marginals: [hidden] });
  const groups = dependentGroups(structure);
  const short = model.horizon !== null && model.horizon <= SHORT_HORIZON;
  const limit = short ? MAX_GROUP_STATES_ON_SHORT_HORIZON : MAX_GROUP_STATES;
  const fits = groups.every((group) => group.length === 1 || valueCount(model, group) <= limit);
  return fits ? approximatorOf(model, { kind: 'projection', marginals: groups }) : null;
}
