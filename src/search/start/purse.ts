import { type Effort, effortOf } from '../../evaluate/effort.ts';
import type { Model } from '../../model/model.ts';
import { type Deadline, shareOf } from '../../support/deadline.ts';
import { withinLimits } from '../../support/errors.ts';

/** The work and the time that the parts of a search share. What one part leaves goes to those after it. */
export interface Purse extends Effort {
  readonly deadline: Deadline;
  /** In multiplications. */
  left(): number;
  /** A share of what is left. Spending it spends this too. */
  part(share: number): Purse;
  /** Runs a task on a share of what is left. Null if that did not suffice. */
  spend<Result>(share: number, task: (part: Purse) => Result): Result | null;
}

export function purseOf(model: Model, work: number, deadline: Deadline): Purse {
  const purse: Purse = {
    ...effortOf(model, work, deadline),
    deadline,
    left: () => Math.max(0, work - purse.spent()),
    part: (share) => purseOf(model, share * purse.left(), shareOf(deadline, share)),
    spend: (share, task) => withinLimits(() => task(purse.part(share))),
  };
  return purse;
}
