import type { Deadline } from '../../support/deadline.ts';
import type { Cell } from './cell.ts';
import { type ControllerNode, living, type Plan } from './plan-set.ts';
import type { Selection } from './selection.ts';
import type { Space } from './space.ts';

export interface PlacedNode {
  readonly cell: Cell;
  readonly node: ControllerNode;
}

/** Copies of the chosen plans, which lead only to each other and to blind policies. Those that run later come first. */
export function controllerOf(space: Space, selection: Selection, deadline: Deadline): PlacedNode[] {
  const copies = new Map<Plan, ControllerNode>();
  const copyOf = (plan: Plan, cell: Cell): ControllerNode => {
    if (!copies.has(plan)) {
      const { vectors, plans } = selection.byCell.get(cell)!;
      plans.forEach((chosen, column) => {
        copies.set(chosen, { vectors, column, action: chosen.action, successors: [], computedAt: chosen.computedAt });
      });
    }
    return copies.get(plan)!;
  };
  const placed = selection.plans.toReversed().map((plan) => {
    space.meter.check(deadline);
    const { cell } = plan.witness!;
    const node = copyOf(plan, cell);
    if (cell.next === null) return { cell, node };
    for (const { visible, firstOutcome, remainder } of space.stepOf(cell.visible, plan.action).branches) {
      for (const successor of plan.successors.slice(firstOutcome, remainder + 1)) {
        const standIn = selection.standInFor(living(successor), cell.next[visible]);
        node.successors.push(copyOf(standIn, cell.next[visible]));
        if (standIn !== successor) node.computedAt = -Infinity;
      }
    }
    space.meter.work += 100 * node.successors.length;
    return { cell, node };
  });
  return placed.sort((a, b) => a.cell.stage - b.cell.stage);
}
