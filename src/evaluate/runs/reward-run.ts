// Runs that need no true belief: an agent's rewards, and one sample of its loss against another agent that meets the
// same random numbers. The difference varies more than advantages do, but costs only the two agents' own updates.

import type { SolvedModel } from '../../agent/epoch.ts';
import type { Assignment } from '../../model/table.ts';
import { rewardOf } from '../../monitor/simulator.ts';
import type { Random } from '../../support/random.ts';
import { rangesOf, widthOf } from '../ranges.ts';
import { type Cap, capOf, type RunLoss, RunTotal } from './run-total.ts';
import { type Actor, type Run, trajectory } from './trajectory.ts';

/** By step. */
export function rewardsOf<Agent extends Actor<Agent>>(
  run: Run,
  state: Assignment,
  first: Agent,
  random: Random,
): number[] {
  const { actions } = run.model;
  return Array.from(trajectory(run, state, first, random), ({ agent, percept }) =>
    rewardOf(actions[agent.decision.action], percept),
  );
}

export function rewardCap(solved: SolvedModel): Cap {
  const { reward, earnings } = rangesOf(solved);
  return capOf(solved.model, { step: widthOf(reward), rest: widthOf(earnings) }, 0);
}

export function rewardLoss({ length }: Run, cap: Cap, reference: readonly number[], own: readonly number[]): RunLoss {
  const total = new RunTotal(cap);
  own.forEach((reward, step) => total.add(length.weightAt(step), reference[step] - reward));
  return total;
}
