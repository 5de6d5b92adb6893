// A policy for a long finite horizon, from a controller that was sought for an infinite one. The controller is
// evaluated stage by stage, so its vectors are exact. Once a further stage changes them all by about the same, the
// least change bounds every later one (MacQueen 1966), and the last stage that is listed serves all earlier decisions.

import { discountedCount } from '../../../model/reward-range.ts';
import { maximum } from '../../../model/vector-math.ts';
import { leastTotal } from '../listing/rewards.ts';
import type { Address } from '../memory/heap.ts';
import type { Choice, ControllerNode } from '../bracket/plan-set.ts';
import { planVector } from '../bracket/plan-vector.ts';
import type { Space } from '../bracket/space.ts';
import type { Controller } from './controller.ts';
import type { ListedStage } from './vector-sets.ts';

/** A vector's object takes as much memory as so many numbers. */
const VECTOR_NUMBERS = 50;

/** A node, with its vectors for the stage at hand and for the one after. */
interface Unrolled extends Choice<Unrolled> {
  readonly node: ControllerNode;
  values: Address;
  fresh: Address;
}

/** Listing ends early if the stages would hold more than `maxNumbers`. It throws at the deadline. */
export function unrolledStages(space: Space, controller: Controller, maxNumbers: number): ListedStage[] {
  const { machine, listing } = space;
  const { kernel, heap } = machine;
  const { model } = listing;
  const [discount, horizon] = [model.discount, model.horizon!];
  const byCell = unrolledNodes(space, controller);
  const all = byCell.flat();
  const stages: ListedStage[] = [];
  for (let stagesToGo = 1, numbers = 0; ; stagesToGo++) {
    for (const one of all) {
      machine.checkDeadline();
      heap.copyFloats(one.fresh, planVector(space, one.node.cell, one, discount), one.node.cell.size);
    }
    const kept = byCell.map((own) => uncovered(space, own));
    let [least, most] = [Infinity, -Infinity];
    for (const { values, fresh, node } of all) {
      least = Math.min(least, -kernel.largestRise(fresh, values, node.cell.size));
      most = Math.max(most, kernel.largestRise(values, fresh, node.cell.size));
    }
    for (const one of all) [one.values, one.fresh] = [one.fresh, one.values];
    numbers += kept.flat().reduce((sum, { node }) => sum + node.cell.size + VECTOR_NUMBERS, 0);

    const later = discount * discountedCount(discount, horizon - stagesToGo);
    const isLast = later * (most - least) <= controller.allowedLoss || numbers > maxNumbers;
    const shift = isLast ? later * least : 0;
    const vectors = kept.map((own) =>
      own.map(({ action, values, node }) => ({ action, values: heap.floats(values, node.cell.size).slice(), shift })),
    );
    const floor = Math.min(leastTotal(model, isLast ? horizon : stagesToGo), leastTotal(model, stagesToGo) + shift);
    stages.push({ stagesToGo, vectors, floor });
    if (!isLast) continue;
    for (const { values, fresh, node } of all)
      for (const array of [values, fresh]) heap.free(array, 8 * node.cell.size);
    return stages;
  }
}

/** By visible value, with the blind policies. All start from the zeros that follow the last stage. */
function unrolledNodes({ rows, machine: { heap } }: Space, { nodes }: Controller): Unrolled[][] {
  const copies = new Map<ControllerNode, Unrolled>();
  const byCell = rows[0].cells.map((): Unrolled[] => []);
  for (const node of [...nodes.toReversed(), ...rows[0].cells.flatMap(({ blind }) => blind)]) {
    const { action, shape, cell } = node;
    const [values, fresh] = [heap.zeros(8 * cell.size), heap.allocate(8 * cell.size)];
    copies.set(node, { node, action, shape, successors: [], values, fresh });
    byCell[cell.visible].push(copies.get(node)!);
  }
  for (const [node, copy] of copies) copy.successors = node.successors.map((successor) => copies.get(successor)!);
  return byCell;
}

/** The nodes whose fresh vector no other covers. Each of the rest takes the vector that covers it, as the agent will. */
function uncovered({ machine: { kernel, heap } }: Space, nodes: readonly Unrolled[]): Unrolled[] {
  const { size } = nodes[0].node.cell;
  let kept: Unrolled[] = [];
  for (const one of nodes) {
    if (kept.some(({ fresh }) => kernel.covers(fresh, one.fresh, size))) continue;
    kept = [...kept.filter(({ fresh }) => !kernel.covers(one.fresh, fresh, size)), one];
  }
  const isKept = new Set(kept);
  for (const one of nodes.filter((own) => !isKept.has(own))) {
    heap.copyFloats(one.fresh, kept.find(({ fresh }) => kernel.covers(fresh, one.fresh, size))!.fresh, size);
  }
  return kept;
}

/**
 * Where the discount leaves next to nothing beyond the horizon, one stage serves all decisions. The agent earns the
 * vectors for ever, less what it would still have earned at the end.
 */
export function truncatedStage({ discount, listing: { model } }: Space, { vectors, floor }: ListedStage): ListedStage {
  const beyond = discount ** model.horizon! * maximum(vectors.flat().map(({ values }) => maximum(values)));
  return {
    stagesToGo: 1,
    vectors: vectors.map((own) => own.map((vector) => ({ ...vector, shift: vector.shift - beyond }))),
    floor: Math.min(leastTotal(model, model.horizon), floor - beyond),
  };
}
