// A search for the initial belief that loses the most: seeded starts, then hill climbing from fewer and fewer of the
// best. The loss jumps wherever a decision changes, and is largest along such an edge. So the steps come in all sizes,
// and one that succeeds is followed further.

import { epochAt, neverSwitches } from '../agent/epoch.ts';
import { emptyAssignment, valueCount } from '../model/model.ts';
import type { SparseBelief } from '../model/sparse-belief.ts';
import type { Policy } from '../model/value-function.ts';
import type { Deadline } from '../support/deadline.ts';
import { unlessTooLarge, untilOutOfTime } from '../support/errors.ts';
import { seededRandom } from '../support/random.ts';
import {
  type BeliefSpace,
  decidingVariables,
  extrapolated,
  fitted,
  nudged,
  pick,
  randomBelief,
} from './beliefs/belief-space.ts';
import { ownBeliefs } from './beliefs/own-beliefs.ts';
import { relevantPart } from './beliefs/relevant-part.ts';
import { simplest } from './beliefs/simple-beliefs.ts';
import { effortOf } from './effort.ts';
import { enumeratedLoss } from './histories/enumerated-loss.ts';
import type { WorstBelief } from './measurements.ts';

const SEARCH_WORK = 3e8;
/** A belief whose loss takes more is passed over, and the search is given up after a few such in a row. */
const BELIEF_WORK = 2e7;
const MAX_FAILURES = 3;
const TRIALS_PER_STATE = 400;
const MAX_TRIALS = 5000;
/** How many beliefs each round climbs from. The starts, and each round, get an equal share of the effort. */
const CLIMBERS = [64, 20, 6, 2];
/** Fewer climb where each would get fewer steps than this. */
const MIN_STEPS = 12;
/** The chance, after a step, that a climber takes its direction from there on. */
const ANCHOR_CHANCE = 0.2;
/** How far a direction is followed, as multiples of the way so far. Each is repeated until it fails. */
const REACHES = [1, 1 / 3];
/** The extra effort that may go into a simpler belief, and the share of the loss that may be given up for it. */
const SIMPLIFYING_SHARE = 0.15;
const FORGONE_SHARE = 1e-3;

interface Climber {
  best: WorstBelief;
  anchor: SparseBelief;
}

export interface Trials {
  /** The share of the effort that is spent. */
  progress(): number;
  /** -Infinity where it cannot be computed. */
  lossAt(belief: SparseBelief): number;
}

/** Null where no loss can be computed exactly. At the deadline it gives the worst so far. */
export function findWorstBelief(
  policy: Policy,
  seeds: readonly SparseBelief[],
  { seed = 0 }: { readonly seed?: number },
  deadline: Deadline,
): WorstBelief | null {
  const { model } = policy;
  const stage = policy.valueFunction.stages[epochAt(policy, model.horizon, emptyAssignment(model)).stage];
  const space = { model, stage, variables: decidingVariables(model, stage.sets), random: seededRandom(seed) };
  const states = valueCount(model, space.variables);
  const trials = trialsOf(
    policy,
    neverSwitches(policy) ? 1 : Math.min(MAX_TRIALS, TRIALS_PER_STATE * states),
    deadline,
  );
  const share = 1 / (1 + CLIMBERS.length);
  const climbers: Climber[] = [];
  let tidy: WorstBelief | undefined;
  const ranked = (): Climber[] => climbers.sort((a, b) => b.best.loss - a.best.loss);

  untilOutOfTime(() => {
    const given = [...ownBeliefs(model, space.variables), ...seeds.map((belief) => fitted(space, belief))];
    for (let turn = 0; trials.progress() < share; turn++) {
      const next = turn % 2 === 0 ? given.shift() : undefined;
      const belief = next ?? randomBelief(space, pick(stage.setOf.leaves, space.random));
      const loss = trials.lossAt(belief);
      if (loss > -Infinity) climbers.push({ best: { belief, loss }, anchor: belief });
    }
    // Simplifying must not fall below a start, which may be the model's own belief.
    const worstStart = ranked()[0]?.best.loss;
    const affordable = Math.min(1, climbers.length / MIN_STEPS / CLIMBERS[0]);
    CLIMBERS.forEach((count, round) => {
      const leaders = ranked().slice(0, Math.ceil(count * affordable));
      for (let turn = 0; leaders.length > 0 && trials.progress() < (round + 2) * share; turn++) {
        climb(leaders[turn % leaders.length], space, trials);
      }
    });
    if (climbers.length > 0) tidy = simplified(ranked()[0].best, worstStart, trials);
  });
  return tidy ?? ranked()[0]?.best ?? null;
}

/** A simpler belief that loses nearly as much, and at least `atLeast`. */
export function simplified(worst: WorstBelief, atLeast: number, trials: Trials): WorstBelief {
  const floor = Math.max(atLeast, worst.loss - FORGONE_SHARE * Math.abs(worst.loss));
  const until = trials.progress() + SIMPLIFYING_SHARE;
  const attempt = (belief: SparseBelief): WorstBelief | null => {
    const loss = trials.lossAt(belief);
    return loss >= floor ? { belief, loss } : null;
  };
  return simplest(worst, attempt, () => trials.progress() < until);
}

export function trialsOf(policy: Policy, maxTrials: number, deadline: Deadline): Trials {
  const { policy: part, variables: kept } = relevantPart(policy);
  const effort = effortOf(part.model, SEARCH_WORK, deadline);
  let [count, failures] = [0, 0];
  return {
    progress: () => (failures >= MAX_FAILURES ? Infinity : Math.max(count / maxTrials, effort.spent() / SEARCH_WORK)),
    lossAt(belief) {
      count++;
      const initial = { ...belief, variables: belief.variables.map((variable) => kept.indexOf(variable)) };
      const loss = unlessTooLarge(() => enumeratedLoss(part, initial, effortOf(part.model, BELIEF_WORK, deadline)));
      failures = loss === null ? failures + 1 : 0;
      return loss ?? -Infinity;
    },
  };
}

function climb(climber: Climber, space: BeliefSpace, trials: Trials): void {
  const moveTo = (belief: SparseBelief): boolean => {
    const loss = trials.progress() < 1 ? trials.lossAt(belief) : -Infinity;
    const improves = loss > climber.best.loss;
    if (improves) climber.best = { belief, loss };
    return improves;
  };
  const from = climber.best.belief;
  if (!moveTo(nudged(space, from))) return;
  for (const reach of REACHES) while (moveTo(extrapolated(climber.anchor, climber.best.belief, reach)));
  if (space.random() < ANCHOR_CHANCE) climber.anchor = from;
}
