// The correlations that the agent keeps while it learns. Before there is a policy, value cannot choose them, and a policy
// that never had a correlation does not learn to use it. So this keeps what makes the belief exact, if that is small, and
// otherwise a tree of the strongest pairs (Chow and Liu 1968) that a belief with no correlation misses.

import type { Marginal } from '../../model/approximation.ts';
import { influencesOf } from '../../model/influences.ts';
import { type Model, valueCount } from '../../model/model.ts';
import { INSTRUCTION_LENGTH } from '../../monitor/local/program.ts';
import { beliefLayout } from '../../monitor/local/wired-belief.ts';
import { exactScheme } from '../../schemes/exact-scheme.ts';
import { correlations } from '../../schemes/marginals.ts';
import { relevanceOf } from '../../schemes/relevance.ts';
import { checkDeadline, type Deadline, shareOf, withinTime } from '../../support/deadline.ts';
import { unlessTooLarge } from '../../support/errors.ts';
import { seededRandom } from '../../support/random.ts';
import { LANES } from './layout.ts';
import { type Setup, setupUnder } from './setup.ts';
import { Simulation } from './simulation.ts';
import { TUNING } from './tuning.ts';

/** Steps of random actions in every lane, and the longest run among them. */
const STEPS = 240;
const RUN_LENGTH = 40;
/** The errors of this many values are compared pairwise, at most. */
const MOST_VALUES = 600;
/** Added to the variance of each error, so that variables that are hardly in doubt make no strong pair. */
const SLIGHT_VARIANCE = 0.01;
/** Of the time that is left, what the pairs may take. Past it the agent learns without them. */
const PAIRING_SHARE = 0.35;

/** It may go on to the overtime for a first setup, but looks for pairs only before the deadline. */
export function setupFor(model: Model, deadline: Deadline, overtime = deadline): Setup {
  const affordable = (scheme: readonly Marginal[], isExact: boolean, within = overtime): Setup | null =>
    unlessTooLarge(() => setupUnder(model, scheme, isExact, within));
  const exact = exactScheme(model, { constraints: Infinity, marginal: TUNING.widestMarginal });
  const underExact =
    exact?.every((marginal) => valueCount(model, marginal) <= TUNING.largestTable) && affordable(exact, true);
  if (underExact) return underExact;

  const plain = setupUnder(model, [], false, overtime);
  const allowed = Math.max(TUNING.cheapStep, TUNING.mostSlowdown * instructionsOf(plain));
  const pairing = shareOf(deadline, PAIRING_SHARE);
  const withPairs = (): Setup | null => {
    const pairs = strongestTree(plain, pairing);
    for (const count of new Set([pairs.length, pairs.length >> 1])) {
      const paired = count > 0 ? affordable(correlations(pairs.slice(0, count)), false, pairing) : null;
      if (paired !== null && instructionsOf(paired) <= allowed) return paired;
    }
    return null;
  };
  return withinTime(pairing, withPairs) ?? plain;
}

function instructionsOf({ step }: Setup): number {
  return step.parts.reduce((sum, { code }) => sum + code.length / INSTRUCTION_LENGTH, 0);
}

/** The strongest pair first. Two variables are tied as far as the belief errs on both together. */
function strongestTree(plain: Setup, deadline: Deadline): Marginal[] {
  const { model } = plain;
  const values = valuesInDoubt(plain).slice(0, MOST_VALUES);
  const products = errorProducts(plain, values, deadline);
  const varianceOf = (at: number): number => products[at][at] + SLIGHT_VARIANCE;
  const strengths = new Map<string, { pair: Marginal; strength: number }>();
  values.forEach(({ variable }, at) => {
    for (let other = 0; values[other].variable < variable; other++) {
      const pair = [values[other].variable, variable];
      const strength = Math.abs(products[at][other]) / Math.sqrt(varianceOf(at) * varianceOf(other));
      if (strength > (strengths.get(pair.join())?.strength ?? TUNING.weakestPair))
        strengths.set(pair.join(), { pair, strength });
    }
  });
  let groups = [...model.states.keys()];
  return [...strengths.values()]
    .sort((a, b) => b.strength - a.strength)
    .flatMap(({ pair }) => {
      const [one, other] = pair.map((variable) => groups[variable]);
      if (one === other || valueCount(model, pair) > TUNING.largestTable) return [];
      groups = groups.map((group) => (group === other ? one : group));
      return [pair];
    });
}

interface ValueInDoubt {
  readonly variable: number;
  /** Its places in a situation: of its probability, and of whether it is true. */
  readonly believed: number;
  readonly actual: number;
}

/** Ascending. A Boolean needs only one of its values. */
function valuesInDoubt({ model, beliefLength }: Setup): ValueInDoubt[] {
  const startsOf = (variables: readonly number[], first: number): Map<number, number> => {
    let end = first;
    return new Map(
      variables.map((variable) => [variable, (end += valueCount(model, [variable])) - valueCount(model, [variable])]),
    );
  };
  const believed = startsOf(
    beliefLayout(model, []).map(({ heads }) => heads[0]),
    0,
  );
  const actual = startsOf([...model.states.keys()], beliefLength);
  // What only feeds a sensor of its own step is strongly tied to its causes, but no later step reads that tie.
  const { lasting } = influencesOf(model);
  return relevanceOf(model)
    .needed.filter((variable) => lasting.has(variable))
    .flatMap((variable) => {
      const { values } = model.states[variable];
      return [...values.keys()].slice(values.length === 2 ? 1 : 0).map((value) => ({
        variable,
        believed: believed.get(variable)! + value,
        actual: actual.get(variable)! + value,
      }));
    });
}

/** The mean product of each two errors, in the lower triangle, along runs of random actions. */
function errorProducts(plain: Setup, values: readonly ValueInDoubt[], deadline: Deadline): Float64Array[] {
  const { runs } = new Simulation(plain);
  const { registers } = runs.lanes;
  const random = seededRandom(0);
  const products = values.map((_, at) => new Float64Array(at + 1));
  const errors = new Float64Array(values.length);
  runs.seed(random);
  for (let step = 0; step < STEPS; step++) {
    checkDeadline(deadline);
    const starts = step % Math.min(RUN_LENGTH, plain.model.horizon ?? Infinity) === 0;
    for (let lane = 0; lane < LANES; lane++) {
      if (starts) runs.start(lane, random);
      for (let at = 0; at < values.length; at++) {
        const error = (errors[at] =
          registers[LANES * values[at].actual + lane] - registers[LANES * values[at].believed + lane]);
        if (error !== 0)
          for (let other = 0; other <= at; other++) products[at][other] += (error * errors[other]) / (STEPS * LANES);
      }
    }
    runs.step(Int32Array.from({ length: LANES }, () => random() * plain.actions.length));
  }
  return products;
}
