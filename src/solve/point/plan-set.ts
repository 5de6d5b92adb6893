import type { Belief } from './belief.ts';
import type { Point } from './cell.ts';
import type { Meter } from './meter.ts';
import { VectorMatrix } from './vector-matrix.ts';

/**
 * A node of a controller, with a vector that some policy earns at least. Plans are improved in place, so that those
 * that lead to them gain without a search, and cycles can form, as in policy iteration.
 */
export interface Plan {
  readonly set: PlanSet;
  column: number;
  action: number;
  /** By outcome. Empty at the last stage and for a blind policy. */
  successors: Plan[];
  /** The belief that it was made for. Null for a blind policy, which never changes. */
  readonly witness: Point | null;
  /** By hidden state, the sum of the beliefs at which it was lately relied on. It may not get worse there. */
  readonly demand: Float32Array;
  /** Once it is retired, the plan that stands in for it. */
  heir: Plan | null;
}

const PLAN_BYTES = 400;

export function living(plan: Plan): Plan {
  while (plan.heir !== null) plan = plan.heir;
  return plan;
}

/** The lower bound for one stage and one visible value. */
export class PlanSet {
  /** By column. */
  readonly plans: Plan[] = [];
  readonly vectors: VectorMatrix;
  private readonly meter: Meter;

  constructor(hiddenCount: number, meter: Meter) {
    this.vectors = new VectorMatrix(hiddenCount, meter);
    this.meter = meter;
  }

  /** Its value is left in `vectors.bestValue`. */
  bestAt(belief: Belief): Plan {
    return this.plans[this.vectors.bestAt(belief)];
  }

  valueAt(belief: Belief): number {
    this.vectors.bestAt(belief);
    return this.vectors.bestValue;
  }

  add(values: Float64Array, action: number, successors: Plan[], witness: Point | null): Plan {
    const column = this.vectors.append(values);
    const demand = witness === null ? NO_DEMAND : new Float32Array(values.length);
    const plan = { set: this, column, action, successors, witness, demand, heir: null };
    this.plans.push(plan);
    this.meter.bytes += bytesOf(plan);
    return plan;
  }

  replace(plan: Plan, values: Float64Array, action: number, successors: Plan[]): void {
    this.meter.bytes += 8 * (successors.length - plan.successors.length);
    this.vectors.write(plan.column, values);
    plan.action = action;
    plan.successors = successors;
  }

  retire(plan: Plan, heir: Plan): void {
    const last = this.plans.pop()!;
    this.vectors.remove(plan.column);
    last.column = plan.column;
    if (last !== plan) this.plans[last.column] = last;
    this.meter.bytes -= bytesOf(plan);
    plan.heir = heir;
    plan.successors = [];
  }
}

const NO_DEMAND = new Float32Array(0);

function bytesOf({ successors, demand }: Plan): number {
  return PLAN_BYTES + 8 * successors.length + demand.byteLength;
}
