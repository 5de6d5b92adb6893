// Where in a value function an agent is, and what the origin of that function lets one say of the agent.

import type { Model } from '../model/model.ts';
import { type Assignment, lookUp } from '../model/table.ts';
import type { Policy, ValueFunction, VectorSet } from '../model/value-function.ts';
import { FpomdpError } from '../support/errors.ts';

export interface SolvedModel {
  readonly model: Model;
  readonly valueFunction: ValueFunction;
}

/** Where in a value function an agent is. */
export interface Epoch {
  /** Null on an infinite horizon. */
  readonly stagesToGo: number | null;
  readonly stage: number;
  readonly set: number;
}

export function epochAt({ model, valueFunction }: SolvedModel, stagesToGo: number | null, visible: Assignment): Epoch {
  const { stages, origin } = valueFunction;
  const own = (stagesToGo ?? Infinity) - 1;
  const lastServesAll = origin !== 'exact' || stages[0]?.stagesToGo === null;
  const stage = lastServesAll && stages.length > 0 ? Math.min(own, stages.length - 1) : own;
  if (stage >= stages.length) {
    const horizon = model.horizon ?? 'infinite';
    throw new FpomdpError(
      `The value function covers ${stages.length} stages, but the horizon of ${model.name} is ${horizon}.`,
    );
  }
  return { stagesToGo, stage, set: lookUp(stages[stage].setOf, visible) };
}

export function epochAfter(solved: SolvedModel, { stagesToGo }: Epoch, visible: Assignment): Epoch {
  return epochAt(solved, stagesToGo === null ? null : stagesToGo - 1, visible);
}

export function isLast({ stagesToGo }: Epoch): boolean {
  return stagesToGo === 1;
}

export function setAt({ valueFunction }: SolvedModel, { stage, set }: Pick<Epoch, 'stage' | 'set'>): VectorSet {
  return valueFunction.stages[stage].sets[set];
}

/** A factored agent holds one scheme for all vectors. It projects first, and intends what it executes. */
export function isFactored({ valueFunction }: SolvedModel): boolean {
  return valueFunction.origin === 'factored';
}

/** Whether each vector is the value of following its successors, and the best of them the optimal value. */
export function isOptimal({ valueFunction }: SolvedModel): boolean {
  return valueFunction.origin === 'exact' && valueFunction.stages[0].stagesToGo !== null;
}

/**
 * Whether the agent keeps to the switch set of the vector that it intends. That set nearly always holds the best vector
 * at the projected belief, but successors, ties and LPs all have tolerances. The bounds hold whatever these let through.
 */
export function isConfined({ valueFunction }: SolvedModel): boolean {
  return valueFunction.origin === 'exact';
}

/** Whether the switch sets prove that the agent is optimal. */
export function neverSwitches(policy: Policy): boolean {
  return isOptimal(policy) && policy.plans.flat(2).every(({ switchSet }) => switchSet?.length === 1);
}
