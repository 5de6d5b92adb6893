import { PROJECTED } from '../agent/monitor.ts';
import type { Policy } from '../model/value-function.ts';
import type { Engine } from '../solve/engine.ts';
import { type Estimate, estimate } from './interval.ts';
import { rangesOf, widthOf } from './ranges.ts';
import { sampledLosses } from './sampled-loss.ts';

/** What the policy's agent earns in sampled runs, with a 95 % interval. It throws OutOfTimeError short of two runs. */
export function measureValue(
  policy: Policy,
  { seed = 0, runs }: { readonly seed?: number; readonly runs?: number },
  engine: Engine,
): Estimate & { readonly runs: number } {
  const { losses } = sampledLosses(
    { policy, monitor: PROJECTED, initial: undefined, seed, baseline: 'nothing' },
    runs,
    engine,
  );
  const earned = losses.map((loss) => -loss);
  return { ...estimate(earned, widthOf(rangesOf(policy).earnings)), runs: earned.length };
}
