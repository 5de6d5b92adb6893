import type { Address } from '../memory/heap.ts';
import type { Machine } from '../memory/machine.ts';
import type { Cell, Point } from './cell.ts';
import { VectorMatrix } from './vector-matrix.ts';

/** An action, and what follows each thing that can then be seen. */
export interface Choice<Successor> {
  action: number;
  /** The tree of what is told apart: in preorder, 1 for each node that is split. It has a root for each branch. */
  shape: readonly number[];
  /** By leaf. Empty at the last stage. */
  successors: Successor[];
}

/** A node of a controller, with its vector. */
export interface ControllerNode extends Choice<ControllerNode> {
  readonly cell: Cell;
  readonly values: Address;
  /** The machine's work when the vector was last computed from those of the successors. */
  computedAt: number;
}

/**
 * A node of the search's controller, with a vector that some policy earns at least. Plans are improved in place, so
 * that those that lead to them gain without a search, and cycles can form, as in policy iteration.
 */
export interface Plan extends ControllerNode {
  successors: Plan[];
  column: number;
  /** The belief that it was made for. Null for a blind policy, which never changes. */
  readonly witness: Point | null;
  /** A tally of the beliefs at which it was lately relied on. It may not get worse there. */
  readonly demand: Address;
  /** Once it is retired, the plan that stands in for it. */
  replacement: Plan | null;
}

const PLAN_BYTES = 400;
const SUCCESSOR_BYTES = 20;
/** By state, room for the tallies and the copies that certifying makes of the plans that it reaches. */
const CERTIFYING_BYTES = 8;

export function living(plan: Plan): Plan {
  while (plan.replacement !== null) plan = plan.replacement;
  return plan;
}

/** Whether its vector was never computed from these successors, or one of theirs has been computed anew since. */
export function isStale({ successors, computedAt }: ControllerNode): boolean {
  return computedAt === -Infinity || successors.some((successor) => successor.computedAt >= computedAt);
}

/** The lower bound for one stage and one visible value. */
export class PlanSet {
  /** By column. The blind policies come first. */
  readonly plans: Plan[] = [];
  readonly vectors: VectorMatrix;
  private readonly cell: Cell;
  private readonly machine: Machine;

  constructor(cell: Cell, machine: Machine) {
    this.vectors = new VectorMatrix(cell.size, machine);
    this.cell = cell;
    this.machine = machine;
  }

  /** `valueOfBest` of the kernel then gives its value. */
  bestAt(belief: Address): Plan {
    return this.plans[this.vectors.bestAt(belief)];
  }

  valueAt(belief: Address): number {
    this.vectors.bestAt(belief);
    return this.machine.kernel.valueOfBest();
  }

  /** It copies the values, except for a blind policy. */
  add(source: Address, { action, shape, successors }: Choice<Plan>, witness: Point | null): Plan {
    const { cell, machine } = this;
    const values = witness === null ? source : machine.heap.allocate(8 * cell.size);
    const demand = witness === null ? 0 : machine.heap.zeros(4 * cell.size);
    machine.heap.copyFloats(values, source, cell.size);
    const column = this.vectors.append(values);
    const computedAt = machine.work;
    const plan = { cell, values, column, action, shape, successors, computedAt, witness, demand, replacement: null };
    this.plans.push(plan);
    machine.objectBytes += bytesOf(plan);
    return plan;
  }

  replace(plan: Plan, source: Address, { action, shape, successors }: Choice<Plan>): void {
    const { machine } = this;
    machine.objectBytes += SUCCESSOR_BYTES * (successors.length - plan.successors.length);
    machine.heap.copyFloats(plan.values, source, this.cell.size);
    this.vectors.refresh(plan.column);
    plan.action = action;
    plan.shape = shape;
    plan.successors = successors;
    plan.computedAt = machine.work;
  }

  retire(plan: Plan, replacement: Plan): void {
    const { cell, machine } = this;
    const last = this.plans.pop()!;
    this.vectors.remove(plan.column);
    last.column = plan.column;
    if (last !== plan) this.plans[last.column] = last;
    machine.heap.free(plan.values, 8 * cell.size);
    machine.heap.free(plan.demand, 4 * cell.size);
    machine.objectBytes -= bytesOf(plan);
    plan.replacement = replacement;
    plan.successors = [];
    plan.computedAt = Infinity;
  }
}

function bytesOf({ successors, cell, witness }: Plan): number {
  return PLAN_BYTES + SUCCESSOR_BYTES * successors.length + (witness === null ? 0 : CERTIFYING_BYTES * cell.size);
}
