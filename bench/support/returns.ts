import { rewardsOf } from '../../src/evaluate/runs/reward-run.ts';
import { fixedRunLength } from '../../src/evaluate/runs/run-length.ts';
import type { Actor } from '../../src/evaluate/runs/trajectory.ts';
import type { Model } from '../../src/model/model.ts';
import type { Percept } from '../../src/monitor/percept.ts';
import { drawStart } from '../../src/monitor/simulator.ts';
import { NO_DEADLINE } from '../../src/support/deadline.ts';
import type { Random } from '../../src/support/random.ts';

type Player = Actor<Player>;

/** The discounted rewards of one run. `act` gives an action's index, from what followed its last one. */
export function returnOf(
  model: Model,
  steps: number,
  random: Random,
  act: (percept: Percept | null) => number,
): number {
  const player = (percept: Percept | null): Player => ({ decision: { action: act(percept) }, next: player });
  const run = { model, length: fixedRunLength(model, steps), deadline: NO_DEADLINE };
  const rewards = rewardsOf(run, drawStart(model, random), player(null), random);
  return rewards.reduce((sum, reward, step) => sum + run.length.weightAt(step) * reward, 0);
}
