// The search's vectors are lower bounds, but an agent that takes the best of them need not earn them: a plan may have
// been computed from a successor that has since changed. The agent does earn a set in which no vector exceeds the
// backup of its successors, in any state. Policy evaluation, closed by MacQueen's bound, makes such a set.

import { isExpired, shareOf } from '../../../support/deadline.ts';
import type { Cell } from '../bracket/cell.ts';
import { isStale } from '../bracket/plan-set.ts';
import { planVector } from '../bracket/plan-vector.ts';
import type { Space } from '../bracket/space.ts';
import { TUNING } from '../tuning.ts';
import type { Controller } from './controller.ts';
import type { ListedVector } from './vector-sets.ts';

/** The agent also has every cell's blind policies. */
export type Certified = ReadonlyMap<Cell, readonly ListedVector[]>;

/** Short of time or work it lowers the vectors more. They last as long as the controller. It throws at the deadline. */
export function certify(space: Space, controller: Controller): Certified {
  const { machine } = space;
  const { shareForSweeps, leastSweepWork, sweepTimeShare } = TUNING.certifying;
  const lastSweep = shareOf(machine.deadline, sweepTimeShare);
  const maxWork = machine.work + Math.max(machine.work, leastSweepWork);
  let excess: number;
  do excess = sweep(space, controller);
  while (excess > shareForSweeps * controller.allowedLoss && machine.work < maxWork && !isExpired(lastSweep));

  const certified = new Map<Cell, ListedVector[]>();
  for (const { cell, action, values } of controller.nodes.toReversed()) {
    if (!certified.has(cell)) certified.set(cell, []);
    certified.get(cell)!.push({ action, values, shift: -excess });
  }
  return certified;
}

/**
 * A Gauss-Seidel step of policy evaluation. Returns by how much all vectors must be lowered for none to exceed its
 * backup. On a finite horizon that is nothing, since successors come first.
 */
function sweep(space: Space, { nodes }: Controller): number {
  const { discount, machine, horizon } = space;
  let fall = 0;
  for (const node of nodes) {
    machine.spend(50 + 5 * node.successors.length);
    if (!isStale(node)) continue;
    machine.checkDeadline();
    const values = planVector(space, node.cell, node);
    fall = Math.max(fall, machine.kernel.largestRise(values, node.values, node.cell.size));
    machine.heap.copyFloats(node.values, values, node.cell.size);
    node.computedAt = machine.work;
  }
  return horizon === null ? (discount * fall) / (1 - discount) : 0;
}
