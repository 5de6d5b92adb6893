// The scheme that a distance between beliefs would choose, with no regard to value: the one that stays closest to the
// true beliefs, or to the best that can be afforded.

import type { SolvedModel } from '../../agent/epoch.ts';
import { BELIEF_OVERHEAD, distancesAt, exactVisits, listedStates } from '../../evaluate/distances.ts';
import type { Distances } from '../../evaluate/measurements.ts';
import { MAX_EXACT_MARGINAL } from '../../evaluate/reference-monitor.ts';
import { thinned, type Visit, visitsOf } from '../../evaluate/visits.ts';
import type { Marginal } from '../../model/approximation.ts';
import { hiddenVariables, type Model } from '../../model/model.ts';
import type { ValueFunction } from '../../model/value-function.ts';
import { marginalOf } from '../../monitor/belief.ts';
import { exactSchemeForAll } from '../../schemes/exact-scheme.ts';
import type { SchemeLimits } from '../../schemes/lattice.ts';
import { projectionOf } from '../../schemes/marginals.ts';
import type { Join } from '../../schemes/scheme-graph.ts';
import type { Deadline } from '../../support/deadline.ts';
import { unlessTooLarge } from '../../support/errors.ts';
import { lookUpOrMake, oncePer } from '../../support/memo.ts';
import { candidatePairs, forwardSelection, type Gain } from './forward-selection.ts';

/** Beliefs times states that a whole selection may go through, and the fewest and most beliefs that it uses. */
const MAX_COMPARED = 3e7;
const MIN_BELIEFS = 8;
const MAX_BELIEFS = 400;
/** What one marginal of a belief costs, in states, where the states are too many to list. */
const UNLISTED_COST = 2000;

const WIDEST_EXACT_SCHEME = { constraints: Infinity, marginal: MAX_EXACT_MARGINAL };
/** More than a reference monitor has, since mutual information from few samples is mostly noise. */
const PARTICLES = 1000;

/** Each remembers its entropies, which serve every budget. */
const informationGains = new WeakMap<readonly Visit[], (join: Join) => number>();

/** Null for L1 and L2 where the states are too many to list. */
export function closestScheme(
  model: Model,
  valueFunction: ValueFunction,
  measure: keyof Distances,
  { seed = 0, ...limits }: SchemeLimits & { readonly seed?: number },
  deadline: Deadline,
): Marginal[] | null {
  const solved = { model, valueFunction };
  const pairs = candidatePairs(model, hiddenVariables(model));
  let gainOf: Gain;
  if (measure === 'kl') {
    const visits = informedVisits(solved, seed, deadline);
    const information = lookUpOrMake(informationGains, visits, () => meanInformation(model, visits, MAX_COMPARED));
    gainOf = (_, join) => information(join);
  } else {
    const visits = exactVisits(solved, seed, deadline);
    if (visits === null) return null;
    const rounds = Math.max(1, Math.min(limits.constraints - model.states.length, pairs.length));
    gainOf = distanceGain(measure, affordable(model, visits, rounds * pairs.length, MAX_COMPARED));
  }
  return [...forwardSelection(model, { gainOf, limits, pairs }, deadline)].at(-1)!;
}

/** Beliefs that hold every correlation, even those that bear on no decision, since a distance weighs them all. */
function informedVisits(solved: SolvedModel, seed: number, deadline: Deadline): readonly Visit[] {
  const byScheme = (): readonly Visit[] | null => {
    const marginals = exactSchemeForAll(solved.model, WIDEST_EXACT_SCHEME);
    return marginals && visitsOf(solved, { kind: 'projected', marginals, isExact: true }, seed, deadline);
  };
  return (
    exactVisits(solved, seed, deadline) ??
    unlessTooLarge(byScheme) ??
    visitsOf(solved, { kind: 'particles', count: PARTICLES }, seed, deadline)
  );
}

/** By how much a join lowers KL, at as many of the visits as some work affords for all pairs. */
export function meanInformation(model: Model, visits: readonly Visit[], work: number): (join: Join) => number {
  return informationAt(model, affordable(model, visits, candidatePairs(model, hiddenVariables(model)).length, work));
}

/** The mean mutual information of a join's pair given the shared variables. It takes no joint belief. */
export function informationAt(model: Model, beliefs: readonly Visit[]): (join: Join) => number {
  const known = new Map<string, number>();
  const entropy = (variables: Marginal): number =>
    lookUpOrMake(known, variables.join(), () =>
      beliefs.reduce((sum, { decision, weight }) => {
        const marginal = marginalOf(model, decision.belief, variables);
        return sum - weight * marginal.reduce((nats, mass) => nats + (mass > 0 ? mass * Math.log(mass) : 0), 0);
      }, 0),
    );
  return oncePer(({ pair, shared, marginal }: Join) => {
    const [first, second] = pair.map((left) => entropy(marginal.filter((variable) => variable !== left)));
    return first + second - entropy(shared) - entropy(marginal);
  });
}

/** As many visits as can each be asked so many questions. */
function affordable(model: Model, visits: readonly Visit[], questions: number, work: number): Visit[] {
  const perBelief = questions * ((listedStates(model) ?? UNLISTED_COST) + BELIEF_OVERHEAD);
  return thinned(visits, Math.max(MIN_BELIEFS, Math.min(MAX_BELIEFS, Math.floor(work / perBelief))));
}

function distanceGain(measure: keyof Distances, beliefs: readonly Visit[]): Gain {
  const known = new Map<string, number>();
  const distance = (scheme: readonly Marginal[]): number =>
    lookUpOrMake(known, scheme.join(';'), () => {
      const projection = projectionOf(scheme);
      return beliefs.reduce(
        (sum, { decision, weight }) => sum + weight * distancesAt(decision.belief.network!, projection)[measure],
        0,
      );
    });
  return (graph, join) => (graph.isPractical(join) ? distance(graph.marginals) - distance(graph.after(join)) : 0);
}
