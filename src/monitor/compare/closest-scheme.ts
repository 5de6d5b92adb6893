// The scheme that a distance between beliefs would choose, with no regard to value: the one that stays closest to the
// exact agent's beliefs.

import type { Marginal } from '../../model/approximation.ts';
import type { Model } from '../../model/model.ts';
import type { ValueFunction } from '../../model/value-function.ts';
import { projectionOf } from '../../schemes/marginals.ts';
import { checkDeadline, type Deadline } from '../../support/deadline.ts';
import { exactVisits, type Visit, visitsOf } from '../loss/visits.ts';
import type { Distances } from '../measurements.ts';
import { lookUpOrMake } from '../memo.ts';
import { marginalOf } from '../monitors/belief.ts';
import { distancesAt, listedStates } from './distances.ts';
import { affordable, fallOf, forwardSelection, type Gain, type SelectionOptions } from './forward-selection.ts';

const PARTICLES = 2000;

/** Null for L1 and L2 where the states are too many to list. KL then rests on particles. */
export function closestScheme(
  model: Model,
  valueFunction: ValueFunction,
  measure: keyof Distances,
  options: SelectionOptions,
  deadline: Deadline,
): Marginal[] | null {
  const { constraints, seed = 0 } = options;
  const solved = { model, valueFunction };
  const states = listedStates(model);
  const exact = states === null ? null : exactVisits(solved, seed, deadline);
  if (exact === null && measure !== 'kl') return null;
  const visits = exact ?? visitsOf(solved, { kind: 'particles', count: PARTICLES }, seed, deadline);
  checkDeadline(deadline);

  const rounds = measure === 'kl' ? 1 : constraints - model.states.length;
  const beliefs = affordable(model, visits, exact === null ? PARTICLES : states!, rounds);
  const gainOf = measure === 'kl' ? informationGain(model, beliefs) : distanceGain(measure, beliefs);
  return [...forwardSelection(model, gainOf, options, deadline)].at(-1)!;
}

/** KL falls by the pair's mutual information given the shared variables, which takes no joint belief. */
function informationGain(model: Model, beliefs: readonly Visit[]): Gain {
  const known = new Map<string, number>();
  const entropy = (variables: Marginal): number =>
    lookUpOrMake(known, variables.join(), () =>
      beliefs.reduce((sum, { decision, weight }) => {
        const marginal = marginalOf(model, decision.belief, variables);
        return sum - weight * marginal.reduce((nats, mass) => nats + (mass > 0 ? mass * Math.log(mass) : 0), 0);
      }, 0),
    );
  return (_, { pair, shared, marginal }) => {
    const [first, second] = pair.map((left) => entropy(marginal.filter((variable) => variable !== left)));
    return first + second - entropy(shared) - entropy(marginal);
  };
}

function distanceGain(measure: keyof Distances, beliefs: readonly Visit[]): Gain {
  return fallOf((scheme) => {
    const projection = projectionOf(scheme);
    return beliefs.reduce(
      (sum, { decision, weight }) => sum + weight * distancesAt(decision.belief.network!, projection)[measure],
      0,
    );
  });
}
