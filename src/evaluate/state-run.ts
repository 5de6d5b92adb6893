// One sample of the loss against the value function's own value, from a true trajectory and no true belief.

import type { Assignment } from '../model/table.ts';
import { type Policy, valueInState } from '../model/value-function.ts';
import { checkDeadline } from '../support/deadline.ts';
import type { Random } from '../support/random.ts';
import { isOptimal, setAt } from '../agent/epoch.ts';
import { drawStep, rewardOf, stateAfter } from '../monitor/simulator.ts';
import type { AgentNode } from './agent-graph.ts';
import type { Run } from './paired-run.ts';

/**
 * `best` is the best vector at the true initial belief. Where vectors are the values of their plans, the loss is the
 * sum of what each switch costs in the true state, so a run without a switch adds no noise.
 */
export function stateLoss(
  policy: Policy,
  run: Run,
  start: Assignment,
  best: number,
  first: AgentNode,
  random: Random,
): number {
  const { model, length } = run;
  const bySwitches = isOptimal(policy);
  let [state, agent] = [start, first];
  const worth = (vector: number): number => {
    const set = setAt(policy, agent.decision);
    return valueInState(set, set.vectors[vector].values, state);
  };
  let loss = worth(best) - (bySwitches ? worth(agent.decision.intended) : 0);
  for (let step = 0; ; step++) {
    checkDeadline(run.deadline);
    const { intended, executed } = agent.decision;
    const action = model.actions[agent.decision.action];
    const percept = drawStep(model, action, state, random);
    loss += length.weightAt(step) * (bySwitches ? worth(intended) - worth(executed) : -rewardOf(action, percept));
    if (step + 1 === length.steps) return loss;
    [state, agent] = [stateAfter(model, percept), agent.next(percept)];
  }
}
