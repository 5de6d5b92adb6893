// Effort is counted in multiplications and not in seconds, so that the same call gives the same result. The monitors
// add to one count for each model, and an effort only reads it. So efforts nest, and a step is never cut off half done,
// which is why this is no `WorkCounter`.

import type { Model } from '../model/model.ts';
import { workspaceOf } from '../monitor/inference/workspace.ts';
import { checkDeadline, type Deadline } from '../support/deadline.ts';
import { TooLargeError } from '../support/errors.ts';

/** What making a node of a graph of beliefs costs, beyond its arithmetic. */
export const NODE_WORK = 3000;
/** Exact monitoring is out of reach for sampling where one step takes more than this. */
export const MAX_STEP_WORK = 3e7;

export interface Effort {
  /** The work done since it was started. */
  spent(): number;
  isUsedUp(): boolean;
  /** Throws if the work or the time is used up. */
  check(): void;
}

export function effortOf(model: Model, maxWork: number, deadline: Deadline): Effort {
  const workspace = workspaceOf(model);
  const start = workspace.work;
  const effort: Effort = {
    spent: () => workspace.work - start,
    isUsedUp: () => effort.spent() > maxWork,
    check() {
      checkDeadline(deadline);
      if (effort.isUsedUp()) throw new TooLargeError('There are too many different histories to list.');
    },
  };
  return effort;
}

/** Takes one step of exact monitoring, and throws if that was too costly to repeat many times. */
export function affordableStep<Result>(model: Model, step: () => Result, maxWork = MAX_STEP_WORK): Result {
  const workspace = workspaceOf(model);
  const start = workspace.work;
  const result = step();
  if (workspace.work - start > maxWork) throw new TooLargeError('An exact belief update is too costly to sample.');
  return result;
}
