import type { SolvedModel } from '../agent/epoch.ts';
import type { Approximation } from '../model/approximation.ts';
import { hiddenStateCount, hiddenVariables, type Model } from '../model/model.ts';
import { currentSlot } from '../model/slot.ts';
import type { Policy } from '../model/value-function.ts';
import { approximatorOf } from '../monitor/approximations/approximator-of.ts';
import { summarized } from '../monitor/approximations/approximator.ts';
import { marginals, type Network } from '../monitor/inference/network.ts';
import { checkDeadline, type Deadline } from '../support/deadline.ts';
import { unlessTooLarge } from '../support/errors.ts';
import { oncePer } from '../support/memo.ts';
import type { Distances } from './measurements.ts';
import { thinned, type Visit, visitsOf } from './visits.ts';

/** Distances list the hidden states, up to this many. */
const MAX_STATES = 2 ** 16;
/** Beliefs times states that one mean goes through, and what a belief costs beyond its states. */
const MAX_COMPARED = 2e6;
export const BELIEF_OVERHEAD = 200;

/** The number of hidden states, or null where they are too many for distances. */
export function listedStates(model: Model): number | null {
  const count = hiddenStateCount(model);
  return count <= MAX_STATES ? count : null;
}

/** The exact agent's visits. Null where the states are too many to list, or its updates too costly. */
export function exactVisits(solved: SolvedModel, seed: number, deadline: Deadline): readonly Visit[] | null {
  if (listedStates(solved.model) === null) return null;
  return unlessTooLarge(() => visitsOf(solved, { kind: 'exact' }, seed, deadline));
}

function jointOf(network: Network): Float64Array {
  return marginals(network, 'joint', ({ nodes }) => [
    hiddenVariables(network.workspace.model).map((variable) => nodes[currentSlot(variable)]),
  ])[0];
}

const trueJoint = oncePer(jointOf);

/** How far one use of the approximation moves the belief. */
export function distancesAt(belief: Network, approximation: Approximation): Distances {
  const trueBelief = trueJoint(belief);
  const approximate = jointOf(summarized(belief, approximatorOf(belief.workspace.model, approximation)));
  let [kl, l1, squares] = [0, 0, 0];
  for (let state = 0; state < trueBelief.length; state++) {
    const gap = trueBelief[state] - approximate[state];
    if (trueBelief[state] > 0) kl += trueBelief[state] * Math.log(trueBelief[state] / approximate[state]);
    l1 += Math.abs(gap);
    squares += gap * gap;
  }
  return { kl: Math.max(0, kl), l1, l2: Math.sqrt(squares) };
}

/** The mean over the exact agent's decisions, discounted. Null where the states are too many to list. */
export function distances(
  policy: Policy,
  { seed = 0 }: { readonly seed?: number },
  deadline: Deadline,
): Distances | null {
  const states = listedStates(policy.model);
  const visits = exactVisits(policy, seed, deadline);
  if (states === null || visits === null) return null;
  const mean = { kl: 0, l1: 0, l2: 0 };
  for (const { decision, weight } of thinned(visits, Math.ceil(MAX_COMPARED / (states + BELIEF_OVERHEAD)))) {
    checkDeadline(deadline);
    const { approximation } = policy.plans[decision.stage][decision.set][decision.intended];
    const moved = distancesAt(decision.belief.network!, approximation);
    for (const measure of ['kl', 'l1', 'l2'] as const) mean[measure] += weight * moved[measure];
  }
  return mean;
}
