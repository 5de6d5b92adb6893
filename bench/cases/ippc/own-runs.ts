// An exported policy in our own simulator, which is fast enough for many more runs than rddlsim.

import { createAgent } from '../../../src/agent/agent.ts';
import type { Action, Model } from '../../../src/model/model.ts';
import { observationSlot } from '../../../src/model/slot.ts';
import type { Policy } from '../../../src/model/value-function.ts';
import { drawStart, drawStep, rewardOf, stateAfter } from '../../../src/monitor/simulator.ts';
import { estimate } from '../../../src/support/interval.ts';
import { seededRandom } from '../../../src/support/random.ts';

const RUNS = 300;

export interface OwnRuns {
  readonly earned: number;
  readonly noop: number;
  /** The high end of the 95 % interval on how much more the policy earns than noop, on the same random numbers. */
  readonly gainAtMost: number;
  /** Milliseconds from an observation to the next action: what 99 decisions in 100 stay within. */
  readonly decision: number;
}

function play(model: Model, run: number, act: (step: Int32Array | null) => Action): number {
  const random = seededRandom(1, run);
  let [state, step, total]: [Int32Array, Int32Array | null, number] = [drawStart(model, random), null, 0];
  for (let stage = 0; stage < model.horizon!; stage++) {
    const action = act(step);
    step = drawStep(model, action, state, random);
    total += rewardOf(action, step);
    state = stateAfter(model, step);
  }
  return total;
}

export function ownRuns(policy: Policy): OwnRuns {
  const { model } = policy;
  const byName = new Map(model.actions.map((action) => [action.name, action]));
  const times: number[] = [];
  const earned = Array.from({ length: RUNS }, (_, run) => {
    const agent = createAgent(policy);
    return play(model, run, (step) => {
      const seen = step && model.observations.map(({ name, values }, at) => [name, values[step[observationSlot(at)]]]);
      const start = performance.now();
      if (seen !== null) agent.observe(Object.fromEntries(seen));
      const name = agent.act();
      times.push(performance.now() - start);
      return byName.get(name)!;
    });
  });
  const noop = earned.map((_, run) => play(model, run, () => byName.get('noop')!));
  return {
    earned: estimate(earned, 0).mean,
    noop: estimate(noop, 0).mean,
    gainAtMost: estimate(
      earned.map((total, run) => total - noop[run]),
      0,
    ).high,
    decision: times.sort((a, b) => a - b)[Math.floor(0.99 * times.length)],
  };
}
