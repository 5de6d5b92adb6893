import type { AlphaVector } from '../../model/value-function.ts';
import type { WeightedStates } from './belief.ts';
import type { Point } from './cell.ts';
import type { Meter } from './meter.ts';
import { VectorMatrix } from './vector-matrix.ts';
import { shifted } from './vectors.ts';

/** A node of a controller: an action, the node that follows each outcome, and a vector in a column of a matrix. */
export interface ControllerNode {
  readonly vectors: VectorMatrix;
  column: number;
  action: number;
  /** By outcome. Empty at the last stage and for a blind policy. */
  successors: ControllerNode[];
  /** The meter's work when the vector was last computed from those of the successors. */
  computedAt: number;
}

/**
 * A node of the search's controller, with a vector that some policy earns at least. Plans are improved in place, so
 * that those that lead to them gain without a search, and cycles can form, as in policy iteration.
 */
export interface Plan extends ControllerNode {
  successors: Plan[];
  /** The belief that it was made for. Null for a blind policy, which never changes. */
  readonly witness: Point | null;
  /** By hidden state, the sum of the beliefs at which it was lately relied on. It may not get worse there. */
  readonly demand: Float32Array;
  /** Once it is retired, the plan that stands in for it. */
  heir: Plan | null;
}

const PLAN_BYTES = 800;
/** Its vector, its demand, and room for the copies that certifying makes. */
const BYTES_PER_STATE = 36;
const SUCCESSOR_BYTES = 16;
const NO_DEMAND = new Float32Array(0);

export function living(plan: Plan): Plan {
  while (plan.heir !== null) plan = plan.heir;
  return plan;
}

/** Whether a successor's vector has been computed anew since its own was. */
export function isStale({ successors, computedAt }: ControllerNode): boolean {
  return successors.some((successor) => successor.computedAt >= computedAt);
}

export function vectorOf({ action, vectors, column }: ControllerNode, shift = 0): AlphaVector {
  return { action, values: shifted(vectors.read(column), shift), successors: null };
}

/** The lower bound for one stage and one visible value. */
export class PlanSet {
  /** By column. The blind policies come first. */
  readonly plans: Plan[] = [];
  readonly vectors: VectorMatrix;
  private readonly meter: Meter;

  constructor(hiddenCount: number, meter: Meter) {
    this.vectors = new VectorMatrix(hiddenCount, meter);
    this.meter = meter;
  }

  /** Its value is left in `vectors.bestValue`. */
  bestAt(belief: WeightedStates): Plan {
    return this.plans[this.vectors.bestAt(belief)];
  }

  add(values: Float64Array, action: number, successors: Plan[], witness: Point | null): Plan {
    const { vectors, meter } = this;
    const column = vectors.append(values);
    const demand = witness === null ? NO_DEMAND : new Float32Array(values.length);
    const plan = { vectors, column, action, successors, computedAt: meter.work, witness, demand, heir: null };
    this.plans.push(plan);
    if (witness !== null) meter.bytes += bytesOf(plan);
    return plan;
  }

  replace(plan: Plan, values: Float64Array, action: number, successors: Plan[]): void {
    this.meter.bytes += SUCCESSOR_BYTES * (successors.length - plan.successors.length);
    this.vectors.write(plan.column, values);
    plan.action = action;
    plan.successors = successors;
    plan.computedAt = this.meter.work;
  }

  retire(plan: Plan, heir: Plan): void {
    const last = this.plans.pop()!;
    this.vectors.remove(plan.column);
    last.column = plan.column;
    if (last !== plan) this.plans[last.column] = last;
    this.meter.bytes -= bytesOf(plan);
    plan.heir = heir;
    plan.successors = [];
    plan.computedAt = Infinity;
  }
}

function bytesOf({ successors, demand }: Plan): number {
  return PLAN_BYTES + SUCCESSOR_BYTES * successors.length + BYTES_PER_STATE * demand.length;
}
