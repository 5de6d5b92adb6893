// The scheme that a distance between beliefs would choose, with no regard to value: the one that stays closest to the
// exact agent's beliefs.

import type { Marginal } from '../../model/approximation.ts';
import type { Model } from '../../model/model.ts';
import type { ValueFunction } from '../../model/value-function.ts';
import { projectionOf } from '../../schemes/marginals.ts';
import type { Deadline } from '../../support/deadline.ts';
import { type Visit, visitsOf } from '../../evaluate/visits.ts';
import type { Distances } from '../../evaluate/measurements.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { marginalOf } from '../../monitor/belief.ts';
import { EXACT } from '../../agent/monitor.ts';
import { distancesAt, listedStates } from '../../evaluate/distances.ts';
import { affordable, fallOf, forwardSelection, type Gain, type SelectionOptions } from './forward-selection.ts';

const PARTICLES = 2000;
/** Each remembers its entropies, which serve every budget. */
const informationGains = new WeakMap<readonly Visit[], Gain>();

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
  const exact = states === null ? null : visitsOf(solved, EXACT, seed, deadline);
  if (exact === null && measure !== 'kl') return null;
  const visits = exact ?? visitsOf(solved, { kind: 'particles', count: PARTICLES }, seed, deadline);
  if (visits === null) return null;

  const beliefsFor = (rounds: number): Visit[] =>
    affordable(model, visits, exact === null ? PARTICLES : states!, rounds);
  const gainOf =
    measure === 'kl'
      ? lookUpOrMake(informationGains, visits, () => informationGain(model, beliefsFor(1)))
      : distanceGain(measure, beliefsFor(constraints - model.states.length));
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
