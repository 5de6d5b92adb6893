// The scheme that a distance between beliefs would choose, with no regard to value: forward selection of a
// decomposable model. Each step joins two variables and their common neighbours in one marginal, and takes the step
// that comes closest to the exact agent's beliefs for each constraint that it adds.

import type { Marginal } from '../../model/approximation.ts';
import type { Model } from '../../model/model.ts';
import { variablesRead } from '../../model/network.ts';
import type { ValueFunction } from '../../model/value-function.ts';
import { isPractical } from '../../schemes/junction-tree.ts';
import { childScheme, constraintCount } from '../../schemes/lattice.ts';
import { keeps, projectionOf } from '../../schemes/marginals.ts';
import { checkDeadline, type Deadline } from '../../support/deadline.ts';
import { workspaceOf } from '../inference/workspace.ts';
import { exactVisits, thinned, type Visit, visitsOf } from '../loss/visits.ts';
import type { Distances } from '../measurements.ts';
import { lookUpOrMake } from '../memo.ts';
import { marginalOf } from '../monitors/belief.ts';
import { BELIEF_OVERHEAD, distancesAt, listedStates } from './distances.ts';

/** Beliefs times states that the whole search may go through, and the fewest and most beliefs that it uses. */
const MAX_COMPARED = 3e7;
const MIN_BELIEFS = 8;
const MAX_BELIEFS = 400;
const PARTICLES = 2000;
/** With more variables than this, only those that one table reads or sets are paired. */
const MAX_FREELY_PAIRED = 48;
const NEGLIGIBLE_GAIN = 1e-10;

export interface ClosestOptions {
  /** Counted with one for each state variable. */
  readonly constraints: number;
  /** Variables in one marginal. */
  readonly marginal: number;
  readonly seed?: number;
}

interface Step {
  readonly pair: Marginal;
  readonly shared: Marginal;
  readonly marginal: Marginal;
}

/** How much closer a step brings the scheme. */
type Gain = (scheme: readonly Marginal[], step: Step) => number;

/** Null for L1 and L2 where the states are too many to list. KL then rests on particles. */
export function closestScheme(
  model: Model,
  valueFunction: ValueFunction,
  measure: keyof Distances,
  { constraints, marginal, seed = 0 }: ClosestOptions,
  deadline: Deadline,
): Marginal[] | null {
  const solved = { model, valueFunction };
  const pairs = candidatePairs(model);
  const states = listedStates(model);
  const exact = states === null ? null : exactVisits(solved, seed, deadline);
  if (exact === null && measure !== 'kl') return null;
  const visits = exact ?? visitsOf(solved, { kind: 'particles', count: PARTICLES }, seed, deadline);
  checkDeadline(deadline);

  const rounds = measure === 'kl' ? 1 : Math.max(1, Math.min(pairs.length, constraints - model.states.length));
  const perBelief = pairs.length * rounds * ((exact === null ? PARTICLES : states!) + BELIEF_OVERHEAD);
  const beliefs = thinned(visits, Math.max(MIN_BELIEFS, Math.min(MAX_BELIEFS, Math.floor(MAX_COMPARED / perBelief))));
  const gainOf = measure === 'kl' ? informationGain(model, beliefs) : distanceGain(measure, beliefs);

  for (let scheme: Marginal[] = []; ;) {
    const room = constraints - constraintCount(scheme, model.states.length);
    const rated = stepsFrom(scheme, pairs)
      .filter((step) => step.marginal.length <= marginal && addedConstraints(step) <= room)
      .map((step) => {
        checkDeadline(deadline);
        // Rounded, so that equal steps go to the first pair and not to the noise.
        return { step, rate: Math.round(gainOf(scheme, step) / addedConstraints(step) / NEGLIGIBLE_GAIN) };
      })
      .sort((a, b) => b.rate - a.rate);
    const best = rated.find(({ step, rate }) => rate > 0 && isPractical(childScheme(scheme, step.marginal)));
    if (best === undefined) return scheme;
    scheme = childScheme(scheme, best.step.marginal);
  }
}

function addedConstraints({ shared }: Step): number {
  return 2 ** shared.length;
}

function candidatePairs(model: Model): Marginal[] {
  const { hidden } = workspaceOf(model);
  const pairs = new Map<string, Marginal>();
  for (const group of hidden.length <= MAX_FREELY_PAIRED ? [hidden] : families(model)) {
    const members = [...new Set(group)]
      .filter((variable) => !model.states[variable].visible)
      .slice(0, MAX_FREELY_PAIRED);
    for (const a of members) for (const b of members) if (a < b) pairs.set(`${a} ${b}`, [a, b]);
  }
  return [...pairs.values()];
}

/** The state variables that each table of the model reads or sets. */
function families({ initial, actions }: Model): number[][] {
  const read = (table: Model['initial'][number] | null): number[] => [
    ...variablesRead(table, 'current'),
    ...variablesRead(table, 'next'),
  ];
  return [
    ...[initial, ...actions.map(({ transitions }) => transitions)].flatMap((tables) =>
      tables.map((table, variable) => [variable, ...read(table)]),
    ),
    ...actions.flatMap(({ sensors }) => sensors.map(read)),
  ];
}

/** Where the common neighbours are not yet kept together, the step would close a cycle. */
function stepsFrom(scheme: readonly Marginal[], pairs: readonly Marginal[]): Step[] {
  const neighbours = new Map<number, Set<number>>();
  for (const marginal of scheme) {
    for (const variable of marginal)
      neighbours.set(variable, new Set([...(neighbours.get(variable) ?? []), ...marginal]));
  }
  return pairs.flatMap((pair) => {
    const [first, second] = pair.map((variable) => neighbours.get(variable) ?? new Set<number>());
    if (first.has(pair[1])) return [];
    const shared = [...first].filter((variable) => second.has(variable)).sort((a, b) => a - b);
    return keeps(scheme, shared) ? [{ pair, shared, marginal: [...pair, ...shared].sort((a, b) => a - b) }] : [];
  });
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
  const known = new Map<string, number>();
  const distance = (scheme: readonly Marginal[]): number =>
    lookUpOrMake(known, scheme.join(';'), () => {
      const projection = projectionOf(scheme);
      return beliefs.reduce(
        (sum, { decision, weight }) => sum + weight * distancesAt(decision.belief.network!, projection)[measure],
        0,
      );
    });
  return (scheme, { marginal }) => {
    const child = childScheme(scheme, marginal);
    return isPractical(child) ? distance(scheme) - distance(child) : 0;
  };
}
