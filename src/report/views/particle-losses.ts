// Where there is no correlation to drop, the way to monitor more cheaply is to keep fewer particles.
import { policyOf } from '../../analysis/policy.ts';
import type { Solution } from '../../analysis/result.ts';
import type { Engine } from '../../engine/engine.ts';
import type { Model } from '../../model/model.ts';
import { measureLoss } from '../../monitor/loss/measure-loss.ts';
import type { MeasuredLoss } from '../../monitor/measurements.ts';
import type { Deadline } from '../../support/deadline.ts';
import { isLimitError } from '../../support/errors.ts';

export const PARTICLE_COUNTS: readonly number[] = [4, 16, 64, 256];

/** Null where not even two runs fit. The solution must reach the first decision. */
export function particleLoss(model: Model, solution: Solution, count: number, deadline: Deadline): MeasuredLoss | null {
  // Sampling solves no LP.
  const engine = { deadline, pool: null } as Engine;
  try {
    return measureLoss(policyOf(model, { solution, found: null })!, { monitor: { kind: 'particles', count } }, engine);
  } catch (error) {
    if (isLimitError(error)) return null;
    throw error;
  }
}
