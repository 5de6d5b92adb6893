// Beliefs are shown to people, so the searches end by making theirs easy to say.

import type { SparseBelief } from '../../model/sparse-belief.ts';
import { beliefOf } from './belief-space.ts';

/** Probabilities are rounded to multiples of one over these, the roundest first. */
const DENOMINATORS = [2, 4, 5, 10, 20, 100, 1000, 10_000];
const ROUNDING_NOISE = 1e-9;
/** Of a long belief, only so many states are dropped one by one. */
const MAX_DROPS = 24;

/** The simpler first: fewer states, then rounder numbers, fewer variables in doubt, and fewer variables. */
export function compareSimplicity(a: SparseBelief, b: SparseBelief): number {
  return (
    a.states.length - b.states.length ||
    roughness(a) - roughness(b) ||
    columnsInDoubt(a).length - columnsInDoubt(b).length ||
    a.variables.length - b.variables.length
  );
}

function roughness({ probabilities }: SparseBelief): number {
  const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < ROUNDING_NOISE;
  const rank = DENOMINATORS.findIndex((parts) => probabilities.every((probability) => isWhole(probability * parts)));
  return rank < 0 ? DENOMINATORS.length : rank;
}

function columnsInDoubt({ variables, states }: SparseBelief): number[] {
  return [...variables.keys()].filter((column) => states.some((state) => state[column] !== states[0][column]));
}

/** Rounds the running total, so that the parts add up. A `lean` towards 1 or 0 rounds it up or down. */
export function roundedBelief(
  { variables, states, probabilities }: SparseBelief,
  parts: number,
  lean = 0.5,
): SparseBelief {
  let [total, given] = [0, 0];
  const counts = probabilities.map((probability) => {
    const before = given;
    given = Math.floor((total += probability) * parts + lean);
    return given - before;
  });
  return beliefOf(variables, states, counts);
}

function* candidates(belief: SparseBelief): Generator<SparseBelief> {
  const { variables, states, probabilities } = belief;
  const lightest = [...states.keys()].sort((a, b) => probabilities[a] - probabilities[b]).slice(0, MAX_DROPS);
  if (states.length > 1)
    for (const dropped of lightest) yield beliefOf(variables, states, probabilities.with(dropped, 0));
  for (const parts of DENOMINATORS) for (const lean of [0.5, 0.01, 0.99]) yield roundedBelief(belief, parts, lean);
  for (const column of columnsInDoubt(belief)) {
    for (const value of new Set(states.map((state) => state[column]))) {
      yield beliefOf(
        variables,
        states.map((state) => state.with(column, value)),
        probabilities,
      );
    }
  }
}

/** Takes simpler and simpler beliefs for as long as `attempt` gives a result for one. */
export function simplest<Result extends { readonly belief: SparseBelief }>(
  start: Result,
  attempt: (belief: SparseBelief) => Result | null,
  mayGoOn: () => boolean,
): Result {
  const simpler = ({ belief }: Result): Result | null => {
    for (const candidate of candidates(belief)) {
      if (!mayGoOn()) break;
      const result = compareSimplicity(candidate, belief) < 0 ? attempt(candidate) : null;
      if (result !== null) return result;
    }
    return null;
  };
  let result = start;
  for (let next = simpler(result); next !== null; next = simpler(result)) result = next;
  return result;
}
