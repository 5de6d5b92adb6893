import type { Model, Variable } from './model.ts';
import { currentSlot, type Slot } from './slot.ts';
import { type Assignment, type Table, tabulate } from './table.ts';

/** Numbers the joint values of some variables from 0, the last of `variables` fastest. */
export interface Numbering {
  readonly count: number;
  readonly variables: readonly number[];
  /** These two go by the variable's own index, not by its place in `variables`. */
  readonly sizes: readonly number[];
  readonly strides: readonly number[];
}

export function numberingOf(all: readonly Variable[], variables: readonly number[] = [...all.keys()]): Numbering {
  const sizes = all.map(({ values }) => values.length);
  const strides = all.map(() => 0);
  let count = 1;
  for (const variable of variables.toReversed()) {
    strides[variable] = count;
    count *= sizes[variable];
  }
  return { count, variables, sizes, strides };
}

/** The joint values of the visible, or of the hidden, state variables alone, in declaration order. */
export function groupNumbering(model: Pick<Model, 'states'>, group: 'visible' | 'hidden'): Numbering {
  const members = [...model.states.keys()].filter((index) => model.states[index].visible === (group === 'visible'));
  return numberingOf(model.states, members);
}

/** Visible variables come first, so that state = visible index × hidden count + hidden index. */
export function stateNumbering(model: Pick<Model, 'states'>): Numbering {
  const visibleFirst = [...groupNumbering(model, 'visible').variables, ...groupNumbering(model, 'hidden').variables];
  return numberingOf(model.states, visibleFirst);
}

export function valueAt(numbering: Numbering, index: number, variable: number): number {
  return Math.floor(index / numbering.strides[variable]) % numbering.sizes[variable];
}

/** `slotOf` is `currentSlot`, `nextSlot` or `observationSlot`. */
export function indexOf(numbering: Numbering, assignment: Assignment, slotOf: (variable: number) => Slot): number {
  let index = 0;
  for (const variable of numbering.variables) index += assignment[slotOf(variable)] * numbering.strides[variable];
  return index;
}

/** A function of the index as a table over current slots. It does not test the variables that make no difference. */
export function tableOver({ variables, sizes }: Numbering, leafAt: (index: number) => number): Table<number> {
  const varying = variables.filter((variable) => sizes[variable] > 1);
  const varyingSizes = varying.map((variable) => sizes[variable]);
  return tabulate(varying.map(currentSlot), varyingSizes, (_, index) => leafAt(index));
}

/** The inverse of `indexOf`. Other slots keep their values. */
export function assignIndex(
  numbering: Numbering,
  index: number,
  assignment: Int32Array,
  slotOf: (variable: number) => Slot,
): void {
  for (const variable of numbering.variables) assignment[slotOf(variable)] = valueAt(numbering, index, variable);
}
