// One sample of the loss against the value function's own value, from a true trajectory and no true belief.

import { isOptimal, setAt, type SolvedModel } from '../../agent/epoch.ts';
import type { Assignment } from '../../model/table.ts';
import { valueInState } from '../../model/value-function.ts';
import { rewardOf } from '../../monitor/simulator.ts';
import type { Random } from '../../support/random.ts';
import type { AgentNode } from '../histories/agent-graph.ts';
import { rangesOf, widthOf } from '../ranges.ts';
import { type Cap, capOf, type RunLoss, RunTotal } from './run-total.ts';
import { type Run, trajectory } from './trajectory.ts';

export function stateCap(solved: SolvedModel): Cap {
  const { reward, value, earnings } = rangesOf(solved);
  const [opening, limits] = isOptimal(solved)
    ? [widthOf(value), { step: widthOf(value), rest: value.most - earnings.least }]
    : [value.most, { step: -reward.least, rest: -earnings.least }];
  const cap = capOf(solved.model, limits, 0);
  return { ...cap, ceiling: opening + cap.ceiling };
}

/**
 * `best` is the best vector at the true initial belief. Where vectors are the values of their plans, the loss is the
 * sum of what each switch costs in the true state, so a run without a switch adds no noise.
 */
export function stateLoss(
  solved: SolvedModel,
  run: Run,
  cap: Cap,
  start: Assignment,
  best: number,
  first: AgentNode,
  random: Random,
): RunLoss {
  const bySwitches = isOptimal(solved);
  const worth = ({ decision }: AgentNode, vector: number, state: Assignment): number => {
    const set = setAt(solved, decision);
    return valueInState(set, set.vectors[vector].values, state);
  };
  const opening = worth(first, best, start) - (bySwitches ? worth(first, first.decision.intended, start) : 0);
  const total = new RunTotal(cap);
  for (const { step, state, agent, percept } of trajectory(run, start, first, random)) {
    const { intended, executed, action } = agent.decision;
    const lost = bySwitches
      ? worth(agent, intended, state) - worth(agent, executed, state)
      : -rewardOf(run.model.actions[action], percept);
    total.add(run.length.weightAt(step), lost);
  }
  return { loss: opening + total.loss, capped: opening + total.capped };
}
