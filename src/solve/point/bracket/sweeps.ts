// Sweeps go over what the search already holds. Each yields after every small piece of work, so that they can take turns.

import { WHOLE } from '../memory/workspace.ts';
import { TUNING } from '../tuning.ts';
import type { Cell, Point } from './cell.ts';
import { addDemand, handOnDemand } from './demand.ts';
import { backUpLower, reevaluate } from './lower-backup.ts';
import type { Plan } from './plan-set.ts';
import type { Space } from './space.ts';
import { actionUpper, backUpUpper, leaderAt, upperOf } from './upper-backup.ts';

/** Later stages first, since values flow from them. */
function livingPlans(space: Space): Plan[] {
  space.plans = space.plans.filter(({ replacement }) => replacement === null);
  space.machine.spend(50 * space.plans.length);
  return space.plans.toSorted((a, b) => a.cell.stage - b.cell.stage);
}

/** Backs up each plan's witness again, and retires the plans that are no longer the best for anyone. */
export function* backupSweep(space: Space): Generator<void> {
  for (const plan of livingPlans(space)) {
    if (plan.replacement === null) revisit(space, plan, plan.witness!);
    yield;
  }
}

function revisit(space: Space, plan: Plan, witness: Point): void {
  const { machine, belief: demand } = space;
  const { cell } = plan;
  if (witness.plan === plan) backUpLower(space, witness);
  machine.kernel.beliefOfTally(demand, plan.demand, cell.size);
  const isInDemand = machine.whole(demand, WHOLE.count) > 0;
  const best = witness.plan === plan ? plan : cell.lower.bestAt(isInDemand ? demand : witness.belief);
  if (best === plan || space.cautious) return handOnDemand(space, plan, demand);
  addDemand(space, best, demand);
  cell.lower.retire(plan, best);
  cell.release(witness);
}

/** One step of policy evaluation on the controller. */
export function* evaluationSweep(space: Space): Generator<void> {
  for (const plan of livingPlans(space)) {
    if (plan.replacement === null) reevaluate(space, plan);
    yield;
  }
}

/** Backs the upper bound up at each tooth again, the newest first, and removes those that say nothing any more. */
export function* toothSweep(space: Space): Generator<void> {
  for (const { cells } of space.rows) {
    const points = cells.flatMap(({ upper }) => [...upper.toothed].reverse());
    space.machine.spend(50 * (points.length + cells.length));
    yield;
    for (const point of points) {
      point.holders++;
      const upper = upperOf(space, point, leaderAt(space, point));
      if (!point.cell.upper.removeIfNeedless(point, upper)) backUpUpper(space, point);
      point.cell.release(point);
      yield;
    }
  }
}

/** Backs each plane up at every single state. Repeated, this reaches the fast informed bound and goes below it. */
export function* cornerSweep(space: Space): Generator<void> {
  for (const { cells } of space.rows) {
    for (const cell of cells) {
      const { upper, size, actions, visible } = cell;
      // The teeth are measured against the planes, so those must not change until all can be refreshed.
      const lowered = upper.planes.slice();
      for (const [choice, action] of actions.entries()) {
        const hasPasses = space.steps.transitionOf(visible, action).hasPasses;
        const column = hasPasses ? informedColumn(space, cell, action) : yield* cornerColumn(space, cell, action);
        if (column === null) continue;
        for (let state = 0, at = choice; state < size; state++, at += upper.width) {
          lowered[at] = Math.min(lowered[at], column[state]);
        }
        yield;
      }
      upper.planes.set(lowered);
      upper.refresh();
    }
  }
}

function* cornerColumn(space: Space, cell: Cell, action: number): Generator<void, Float64Array> {
  const { machine } = space;
  const column = new Float64Array(cell.size);
  const corner = machine.beliefOf({ states: new Int32Array(1), weights: Float64Array.of(1) });
  const { states } = machine.entriesOf(corner);
  for (let state = 0; state < cell.size; state++) {
    states[0] = state;
    column[state] = actionUpper(space, cell, corner, action);
    if (state % 16 === 15) yield;
  }
  machine.freeBelief(corner);
  return column;
}

/** Null where it would take too long to be done in one piece. */
function informedColumn({ machine, steps, vector, discount }: Space, cell: Cell, action: number): Float64Array | null {
  const { visible, next, size, actions } = cell;
  const step = steps.of(visible, action);
  const pulls = actions.length * step.sensors.reduce((sum, { valueCounts }) => sum + (valueCounts[0] ?? 1), 0);
  const isTooLong = pulls * step.transition.work > TUNING.search.longestPiece;
  if (next === null || step.isWide || isTooLong || step.sensors.some(({ isSparse }) => isSparse)) return null;
  const target = machine.heap.allocate(8 * size);
  machine.kernel.informedBackup(step.address, next.address, discount, vector, target);
  const column = machine.heap.floats(target, size).slice();
  machine.heap.free(target, 8 * size);
  return column;
}
