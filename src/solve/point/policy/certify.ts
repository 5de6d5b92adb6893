// The search's vectors are lower bounds, but an agent that takes the best of them need not earn them: a plan may have
// been computed from a successor that has since changed. The agent does earn a set in which no vector exceeds the
// backup of its successors, in any state. Policy evaluation, closed by MacQueen's bound, makes such a set.

import { isExpired, shareOf } from '../../../support/deadline.ts';
import { lookUpOrMake } from '../../../support/memo.ts';
import { leastTotal } from '../listing/rewards.ts';
import type { Cell } from '../bracket/cell.ts';
import { isStale } from '../bracket/plan-set.ts';
import { planVector } from '../bracket/plan-vector.ts';
import type { Space } from '../bracket/space.ts';
import { TUNING } from '../tuning.ts';
import type { Controller } from './controller.ts';
import type { ListedStage, ListedVector } from './vector-sets.ts';

/**
 * The search's own stages. Short of time or work it lowers the vectors more. They last as long as the controller. It
 * throws at the deadline.
 */
export function certifiedStages(space: Space, controller: Controller): ListedStage[] {
  const { machine } = space;
  const { shareForSweeps, leastSweepWork, sweepTimeShare } = TUNING.certifying;
  const lastSweep = shareOf(machine.deadline, sweepTimeShare);
  const maxWork = machine.work + Math.max(machine.work, leastSweepWork);
  let excess: number;
  do excess = sweep(space, controller);
  while (excess > shareForSweeps * controller.allowedLoss && machine.work < maxWork && !isExpired(lastSweep));

  const searched = new Map<Cell, ListedVector[]>();
  for (const { cell, action, values } of controller.nodes.toReversed()) {
    const vector = { action, values: machine.heap.floats(values, cell.size), shift: -excess };
    lookUpOrMake(searched, cell, () => []).push(vector);
  }
  return space.rows.map(({ cells }, stage) => {
    const stagesToGo = space.horizon === null ? null : stage + 1;
    const vectors = cells.map((cell) => withBlind(space, cell, searched.get(cell) ?? []));
    return { stagesToGo, vectors, floor: leastTotal(space.listing.model, stagesToGo) - excess };
  });
}

/** Adds the blind policies that no other vector covers. Plans lead to them, and they serve distant beliefs. */
function withBlind(
  { machine: { heap } }: Space,
  { blind, size }: Cell,
  searched: readonly ListedVector[],
): ListedVector[] {
  const isCovered = (own: Float64Array): boolean =>
    searched.some(({ values, shift }) => own.every((value, state) => values[state] + shift >= value));
  const vectors = blind.map(({ action, values }) => ({ action, values: heap.floats(values, size), shift: 0 }));
  return [...searched, ...vectors.filter(({ values }) => !isCovered(values))];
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
