import { type MonitorOptions, PROJECTED } from '../agent/monitor.ts';
import type { Policy } from '../model/value-function.ts';
import type { Engine } from '../solve/engine.ts';
import { estimate } from '../support/interval.ts';
import type { MeasuredValue } from './measurements.ts';
import { rangesOf, widthOf } from './ranges.ts';
import { sampledLosses } from './runs/sampled-loss.ts';

/** What the policy's agent earns. It throws OutOfTimeError if not even two runs were finished. */
export function measureValue(
  policy: Policy,
  {
    seed = 0,
    runs,
    monitor = PROJECTED,
  }: { readonly seed?: number; readonly runs?: number; readonly monitor?: MonitorOptions },
  engine: Engine,
): MeasuredValue {
  const { losses } = sampledLosses({ policy, monitor, initial: undefined, seed, baseline: 'nothing' }, runs, engine);
  const earned = losses.map((loss) => -loss);
  const { mean, low, high } = estimate(earned, widthOf(rangesOf(policy).earnings));
  return { value: mean, valueInterval: [low, high], runs: earned.length };
}
