import type { Point } from '../bracket/cell.ts';
import { type ControllerNode, living, type Plan } from '../bracket/plan-set.ts';
import type { Space } from '../bracket/space.ts';
import { TUNING } from '../tuning.ts';
import { Selection } from './selection.ts';

/** A copy of a plan. */
export interface Node extends ControllerNode {
  readonly witness: Point;
}

/** Its nodes lead only to each other and to blind policies. Those that run later come first. */
export interface Controller {
  readonly nodes: readonly Node[];
  /** An estimate of what was given up for it to be small. */
  readonly allowedLoss: number;
}

/** A selection that is too large is tried again with this many times the loss. */
const LOSS_GROWTH = 5;

/** The plans that the policy needs, with at most so many numbers in their vectors. It throws at the deadline. */
export function controllerOf(space: Space, maxNumbers: number): Controller {
  const { machine, gap, precision } = space;
  const { shareOfGap, shareOfPrecision } = TUNING.certifying;
  let allowedLoss = Math.max(shareOfGap * gap, shareOfPrecision * precision, Number.MIN_VALUE);
  let selection = new Selection(space, allowedLoss);
  while (selection.plans.reduce((sum, { cell }) => sum + cell.size, 0) > maxNumbers) {
    selection.free();
    selection = new Selection(space, (allowedLoss *= LOSS_GROWTH));
  }

  const copies = new Map<Plan, Node>();
  for (const plan of selection.plans.toReversed()) {
    const { cell, action, shape, computedAt } = plan;
    const values = machine.heap.allocate(8 * cell.size);
    machine.heap.copyFloats(values, plan.values, cell.size);
    copies.set(plan, { cell, action, shape, successors: [], values, computedAt, witness: plan.witness! });
  }
  for (const [plan, node] of copies) {
    for (const successor of plan.successors) {
      const standIn = selection.standInFor(living(successor));
      node.successors.push(copies.get(standIn) ?? standIn);
      if (standIn !== successor) node.computedAt = -Infinity;
    }
    machine.spend(100 * node.successors.length + node.cell.size);
    machine.checkDeadline();
  }
  selection.free();
  return { nodes: [...copies.values()].sort((a, b) => a.cell.stage - b.cell.stage), allowedLoss };
}

export function freeController({ machine }: Space, { nodes }: Controller): void {
  for (const { values, cell } of nodes) machine.heap.free(values, 8 * cell.size);
}
