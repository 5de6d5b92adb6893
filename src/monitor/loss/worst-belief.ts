// A search for the initial belief that loses the most: seeded starts, then hill climbing from the best few. The loss
// jumps wherever a decision changes, and is largest at such a jump, so the steps come in all sizes.

import { emptyAssignment, jointSize } from '../../model/model.ts';
import type { SparseBelief } from '../../model/sparse-belief.ts';
import type { Policy } from '../../model/value-function.ts';
import type { Deadline } from '../../support/deadline.ts';
import { seededRandom } from '../../support/random.ts';
import { momentAt } from '../agent/moment.ts';
import type { WorstBelief } from '../measurements.ts';
import { type BeliefSpace, nudged, pick, randomBelief, relevantVariables } from './belief-space.ts';
import { effortOf, unlessTooLarge, untilOutOfTime } from './effort.ts';
import { enumeratedLoss } from './enumerated-loss.ts';
import { ownBeliefs } from './own-beliefs.ts';

const SEARCH_WORK = 2e8;
/** A belief whose loss takes more is passed over, and the search is given up after a few such in a row. */
const BELIEF_WORK = 2e7;
const MAX_FAILURES = 3;
const TRIALS_PER_STATE = 100;
const MAX_TRIALS = 1500;
/** The share of the effort that goes to starts, and how many beliefs each later round climbs from. */
const STARTS_SHARE = 0.3;
const CLIMBERS = [8, 3, 1];

/** Null where no loss can be computed exactly. At the deadline it gives the worst so far. */
export function findWorstBelief(
  policy: Policy,
  seeds: readonly SparseBelief[],
  { seed = 0 }: { readonly seed?: number },
  deadline: Deadline,
): WorstBelief | null {
  const { model } = policy;
  const stage = policy.valueFunction.stages[momentAt(policy, model.horizon, emptyAssignment(model)).stage];
  const variables = relevantVariables(model, stage.sets);
  const space: BeliefSpace = { model, stage, variables, random: seededRandom(seed) };
  const maxTrials = Math.min(
    MAX_TRIALS,
    TRIALS_PER_STATE * jointSize(variables.map((variable) => model.states[variable])),
  );
  const effort = effortOf(model, SEARCH_WORK, deadline);
  let [trials, failures] = [0, 0];
  const progress = (): number =>
    failures >= MAX_FAILURES ? 1 : Math.max(trials / maxTrials, effort.spent() / SEARCH_WORK);
  const tried = (belief: SparseBelief): WorstBelief | null => {
    trials++;
    const loss = unlessTooLarge(() => enumeratedLoss(policy, belief, effortOf(model, BELIEF_WORK, deadline)));
    failures = loss === null ? failures + 1 : 0;
    return loss === null ? null : { belief, loss };
  };

  let found: WorstBelief[] = [];
  untilOutOfTime(() => {
    const given = [...ownBeliefs(model, variables), ...seeds];
    while (progress() < STARTS_SHARE) {
      const next = trials % 2 === 0 ? given.shift() : undefined;
      const start = tried(next ?? randomBelief(space, pick(stage.setOf.leaves, space.random)));
      if (start !== null) found.push(start);
    }
    CLIMBERS.forEach((count, round) => {
      found = found.sort((a, b) => b.loss - a.loss).slice(0, count);
      const until =
        round + 1 === CLIMBERS.length ? 1 : STARTS_SHARE + ((1 - STARTS_SHARE) * (round + 1)) / CLIMBERS.length;
      while (found.length > 0 && progress() < until) {
        const climber = trials % found.length;
        const step = tried(nudged(space, found[climber].belief));
        if (step !== null && step.loss > found[climber].loss) found[climber] = step;
      }
    });
  });
  return found.sort((a, b) => b.loss - a.loss)[0] ?? null;
}
