import { oncePer } from '../support/memo.ts';
import { type Slot, slotKind, slotVariable } from './slot.ts';
import { type Assignment, lookUp, type Table } from './table.ts';

export interface Variable {
  /** As users see it, such as `Up[1]`. */
  readonly name: string;
  /** A Boolean has `false` and `true`, in that order. */
  readonly values: readonly string[];
}

export interface StateVariable extends Variable {
  /** The agent sees it exactly, at every stage and before its first action. */
  readonly visible: boolean;
}

/** The value indices of positive probability, ascending, and their probabilities, which sum to 1. */
export interface Distribution {
  readonly values: readonly number[];
  readonly probabilities: readonly number[];
}

/** One variable's distribution for each joint value of its parents. Actions share equal ones by reference. */
export type Conditional = Table<Distribution>;

export interface StageRange {
  readonly from: number;
  readonly to: number;
}

export interface Action {
  readonly name: string;
  /** The stages to go at which it is allowed, both ends included; null for all. */
  readonly stages: readonly StageRange[] | null;
  /** The condition of `when`, over the current slots of visible variables. Without one, it holds everywhere. */
  readonly when?: Table<boolean>;
  /** By state variable. Each reads current and other next slots, without cycles. With null, the variable persists. */
  readonly transitions: readonly (Conditional | null)[];
  /** By observation variable. Each reads next slots only. With null, the observation is uniform. */
  readonly sensors: readonly (Conditional | null)[];
  /** Terms that add up, each over any slots. They stay apart because their sum can be exponentially larger. */
  readonly rewards: readonly Table<number>[];
}

/** A factored POMDP, as plain data. */
export interface Model {
  readonly name: string;
  /** Null is infinite. */
  readonly horizon: number | null;
  readonly discount: number;
  /** Rewards are always maximised. A cost model holds negated costs, and views turn the sign back. */
  readonly objective: 'reward' | 'cost';
  readonly states: readonly StateVariable[];
  readonly observations: readonly Variable[];
  /** A Bayesian network: by state variable, each reading other current slots, without cycles. */
  readonly initial: readonly Conditional[];
  readonly actions: readonly Action[];
}

export function variableAt(model: Pick<Model, 'states' | 'observations'>, slot: Slot): Variable {
  return (slotKind(slot) === 'observation' ? model.observations : model.states)[slotVariable(slot)];
}

export function slotSize(model: Pick<Model, 'states' | 'observations'>, slot: Slot): number {
  return variableAt(model, slot).values.length;
}

/** An assignment with room for every slot of the model. */
export function emptyAssignment(model: Pick<Model, 'states' | 'observations'>): Int32Array {
  return new Int32Array(3 * Math.max(model.states.length, model.observations.length));
}

/** The number of joint values. It is approximate above 2^53. */
export function jointSize(variables: readonly Variable[]): number {
  return variables.reduce((size, variable) => size * variable.values.length, 1);
}

/** The number of joint values of some state variables. */
export function valueCount({ states }: Pick<Model, 'states'>, variables: readonly number[]): number {
  return jointSize(variables.map((variable) => states[variable]));
}

/** Ascending. */
export const visibleVariables = oncePer(({ states }: Model): readonly number[] =>
  [...states.keys()].filter((variable) => states[variable].visible),
);

/** Ascending. */
export const hiddenVariables = oncePer(({ states }: Model): readonly number[] =>
  [...states.keys()].filter((variable) => !states[variable].visible),
);

export function hiddenStateCount(model: Model): number {
  return valueCount(model, hiddenVariables(model));
}

/** `stagesToGo` is null on an infinite horizon, where only unrestricted actions are allowed. */
export function isAllowed(action: Action, stagesToGo: number | null): boolean {
  if (action.stages === null) return true;
  return stagesToGo !== null && action.stages.some(({ from, to }) => from <= stagesToGo && stagesToGo <= to);
}

/** Whether the action may be taken at a stage while the visible variables, in their current slots, have these values. */
export function isAvailable(action: Action, stagesToGo: number | null, visible: Assignment): boolean {
  return isAllowed(action, stagesToGo) && (action.when === undefined || lookUp(action.when, visible));
}

export function certainly(value: number): Distribution {
  return { values: [value], probabilities: [1] };
}

export function uniformOver(size: number): Distribution {
  const values = Array.from({ length: size }, (_, value) => value);
  return { values, probabilities: values.map(() => 1 / size) };
}

/** From one non-negative weight for each value, rescaled to sum to 1. */
export function distributionOf(weights: ArrayLike<number>): Distribution {
  const values: number[] = [];
  let total = 0;
  for (let value = 0; value < weights.length; value++) {
    if (weights[value] > 0) {
      values.push(value);
      total += weights[value];
    }
  }
  return { values, probabilities: values.map((value) => weights[value] / total) };
}

/** Equal for equal distributions. */
export function distributionKey({ values, probabilities }: Distribution): string {
  return `${values.join()}|${probabilities.join()}`;
}
