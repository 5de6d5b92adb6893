// An exported policy in our own simulator, which is fast enough for many more runs than rddlsim.

import { createAgent } from '../../../src/agent/agent.ts';
import { observationSlot } from '../../../src/model/slot.ts';
import type { Policy } from '../../../src/model/value-function.ts';
import type { Percept } from '../../../src/monitor/percept.ts';
import { estimate } from '../../../src/support/interval.ts';
import { seededRandom } from '../../../src/support/random.ts';
import { returnOf } from '../../support/returns.ts';

const RUNS = 300;

export interface OwnRuns {
  readonly earned: number;
  readonly noop: number;
  /** The high end of the 95 % interval on how much more the policy earns than noop, on the same random numbers. */
  readonly gainAtMost: number;
  /** Milliseconds from an observation to the next action: what 99 decisions in 100 stay within. */
  readonly decision: number;
}

export function ownRuns(policy: Policy): OwnRuns {
  const { model } = policy;
  const byName = new Map(model.actions.map(({ name }, action) => [name, action]));
  const play = (run: number, act: (step: Percept | null) => number): number =>
    returnOf(model, model.horizon!, seededRandom(1, run), act);
  const times: number[] = [];
  const earned = Array.from({ length: RUNS }, (_, run) => {
    const agent = createAgent(policy);
    return play(run, (step) => {
      const seen = step && model.observations.map(({ name, values }, at) => [name, values[step[observationSlot(at)]]]);
      const start = performance.now();
      if (seen !== null) agent.observe(Object.fromEntries(seen));
      const name = agent.act();
      times.push(performance.now() - start);
      return byName.get(name)!;
    });
  });
  const noop = earned.map((_, run) => play(run, () => byName.get('noop')!));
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
