// Where a search stopped, as plain data: the controller behind its best policy, and the beliefs on which its upper
// bound rests. The listing is made again, since that is quick and gives the same numbering.

import type { WeightedStates } from './memory/machine.ts';
import { rewardRange } from '../../model/reward-range.ts';
import type { Controller } from './policy/controller.ts';
import type { Cell, Point } from './bracket/cell.ts';
import { addDemand } from './bracket/demand.ts';
import { addPlan } from './bracket/lower-backup.ts';
import type { ControllerNode, Plan } from './bracket/plan-set.ts';
import type { Bounds, Space } from './bracket/space.ts';
import { TUNING } from './tuning.ts';

/** A tooth's objects take as much memory as so many entries. */
const ENTRIES_PER_TOOTH = 40;

export interface PointCheckpoint extends Bounds {
  /** With another memory limit the states may be listed otherwise, and the searches then start afresh. */
  readonly stateCount: number;
  readonly searches: readonly SavedSearch[];
}

export interface SavedSearch {
  readonly horizon: number | null;
  /** That it had done. */
  readonly work: number;
  readonly plans: readonly SavedPlan[];
  readonly teeth: readonly (SavedBelief & { readonly uppers: Float64Array })[];
  /** By stage and then by visible value. Empty where they are too large to be worth keeping. */
  readonly planes: readonly Float64Array[];
}

interface SavedBelief extends WeightedStates {
  readonly stage: number;
  readonly visible: number;
}

export interface SavedPlan extends SavedBelief {
  readonly action: number;
  readonly shape: readonly number[];
  /** Each is the index of a plan, or for a blind policy `~(column × visible values + visible value)`. */
  readonly successors: readonly number[];
  /** As multiples of an ordinary reward. They are evaluated again before a bound rests on them. */
  readonly values: Float32Array;
}

export function savedPlans(space: Space, { nodes }: Controller): SavedPlan[] {
  const { machine, listing } = space;
  const unit = unitOf(space);
  const indices = new Map<ControllerNode, number>(nodes.map((node, index) => [node, index]));
  const blindIndex = (node: ControllerNode): number =>
    ~(node.cell.blind.findIndex((plan) => plan === node) * listing.groups.length + node.cell.visible);
  return nodes.map(({ witness, action, shape, successors, values: address, cell }) => {
    const [source, values] = [machine.heap.floats(address, cell.size), new Float32Array(cell.size)];
    for (let state = 0; state < cell.size; state++) values[state] = source[state] / unit;
    const next = successors.map((successor) => indices.get(successor) ?? blindIndex(successor));
    return { ...savedBelief(space, witness), action, shape, successors: next, values };
  });
}

export function savedSearch(space: Space, plans: readonly SavedPlan[], work: number): SavedSearch {
  const { horizon, rows, machine } = space;
  const cells = rows.flatMap((row) => row.cells);
  const { mostEntries } = TUNING.checkpoints;
  const planeCount = cells.reduce((sum, { upper }) => sum + upper.planes.length, 0);
  const points = cells.flatMap(({ upper }) =>
    [...upper.toothed].map((point, age) => ({ point, age: age / upper.toothed.size })),
  );
  const teeth: SavedSearch['teeth'][number][] = [];
  let entries = 0;
  // The oldest lie nearest to the initial belief.
  for (const { point } of points.sort((a, b) => a.age - b.age)) {
    const uppers = machine.heap.floats(point.uppers, point.cell.actions.length).slice();
    teeth.push({ ...savedBelief(space, point), uppers });
    if ((entries += teeth.at(-1)!.states.length + ENTRIES_PER_TOOTH) > mostEntries) break;
  }
  const planes = planeCount > mostEntries ? [] : cells.map(({ upper }) => upper.planes.slice());
  return { horizon, work, plans, teeth, planes };
}

function savedBelief({ machine }: Space, { cell: { stage, visible }, belief }: Point): SavedBelief {
  const { states, weights } = machine.entriesOf(belief);
  return { stage, visible, states: states.slice(), weights: weights.slice() };
}

/** It throws at the deadline. */
export function restoreSearch(space: Space, { plans, teeth, planes }: SavedSearch): void {
  const { machine, rows } = space;
  rows
    .flatMap((row) => (planes.length === 0 ? [] : row.cells))
    .forEach(({ upper }, cell) => {
      upper.planes.set(planes[cell].map((value, at) => Math.min(value, upper.planes[at])));
      upper.refresh();
    });
  restorePlans(space, plans);
  for (const tooth of teeth.toReversed()) {
    if (space.meter.exhausted) return;
    const point = holdBelief(space, tooth);
    const uppers = machine.heap.floats(point.uppers, tooth.uppers.length);
    uppers.set(tooth.uppers.map((upper, choice) => Math.min(upper, uppers[choice])));
    if (point.tooth === 0) point.cell.upper.addTooth(point);
    point.cell.release(point);
  }
}

function restorePlans(space: Space, saved: readonly SavedPlan[]): void {
  const { machine, vector, listing } = space;
  const unit = unitOf(space);
  if (!saved.every(({ values }) => values.every(Number.isFinite))) return;
  const plans = saved.map((plan) => {
    const point = holdBelief(space, plan);
    const values = machine.heap.floats(vector, plan.values.length);
    for (let state = 0; state < values.length; state++) values[state] = plan.values[state] * unit;
    // Its successors follow below. Until then only their number counts, towards the memory that it takes.
    const choice = { ...plan, successors: plan.successors.map(() => point.cell.blind[0]) };
    point.plan = addPlan(space, point, choice, vector);
    addDemand(space, point.plan, point.belief);
    point.cell.release(point);
    machine.checkDeadline();
    return point.plan;
  });
  const blindAt = ({ next }: Cell, code: number): Plan => {
    const { blind } = next!.cells[code % listing.groups.length];
    return blind[Math.floor(code / listing.groups.length)] ?? blind[0];
  };
  plans.forEach((plan, index) => {
    plan.successors = saved[index].successors.map((code) => (code < 0 ? blindAt(plan.cell, ~code) : plans[code]));
    plan.computedAt = -Infinity;
  });
}

function holdBelief({ machine, rows }: Space, saved: SavedBelief): Point {
  const weights = machine.beliefOf(saved);
  const point = rows[saved.stage].cells[saved.visible].hold(weights);
  machine.freeBelief(weights);
  return point;
}

function unitOf({ listing }: Space): number {
  return rewardRange(listing.model).ordinary || 1;
}
