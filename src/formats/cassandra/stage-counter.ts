// Actions that depend on the stage, for a solver that takes the stage to be as uncertain as the rest of the state. If
// an action that is not allowed acted as another, every sequence of actions would be best at some mixture of stages:
// the factory would need 3,328 vectors. So it ends the run instead, with a penalty.

import { type Action, certainly, isAllowed, type Model } from '../../model/model.ts';
import { leastReward } from '../../model/reward-range.ts';
import { constantTable, tabulate } from '../../model/table.ts';
import { branchOn, type Clock, clockFor, withVariable } from '../writing/clock.ts';

/** The counter is the last state variable, and hidden. */
export function withStageCounter(model: Model): Model {
  const clock = clockFor(model);
  const { slot, stages } = clock;
  const penalty = penaltyOf(model, clock);
  const zero = constantTable(0);
  const actions = model.actions.map((action): Action => {
    const acts = stages.map((stagesToGo) => stagesToGo > 0 && isAllowed(action, stagesToGo));
    const tick = tabulate([slot], [stages.length], ([stagesToGo]) => certainly(acts[stagesToGo] ? stagesToGo - 1 : 0));
    const fine = tabulate([slot], [stages.length], ([stagesToGo]) =>
      stagesToGo > 0 && !acts[stagesToGo] ? penalty : 0,
    );
    const rewards = action.rewards.map((term) =>
      branchOn(
        slot,
        acts.map((does) => (does ? term : zero)),
      ),
    );
    return { ...action, stages: null, transitions: [...action.transitions, tick], rewards: [...rewards, fine] };
  });
  return withVariable({ ...model, actions }, clock, false);
}

/** Less than the agent can make sure of from any stage on, so an action that is not allowed is never the best. */
function penaltyOf({ actions }: Model, { stages }: Clock): number {
  const least = actions.map(leastReward);
  let total = 0;
  for (const stagesToGo of stages.slice(1)) {
    const sure = least.reduce(
      (best, reward, at) => (isAllowed(actions[at], stagesToGo) ? Math.max(best, reward) : best),
      -Infinity,
    );
    total += Math.min(0, sure);
  }
  return Math.floor(2 * total) - 1;
}
