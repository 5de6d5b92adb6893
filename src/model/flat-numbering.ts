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
  return numberingBySizes(
    all.map(({ values }) => values.length),
    variables,
  );
}

/** Its variables may be anything that has an index, such as slots. */
export function numberingBySizes(sizes: readonly number[], variables: readonly number[]): Numbering {
  const strides = sizes.map(() => 0);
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

/** Where there are too many joint values for one number: a code of several, each of which numbers some variables. */
export type Coding = readonly Numbering[];

/** Each word of a code stays a small integer. */
const MAX_WORD = 2 ** 30;

/** It has at least one word. Codes in dictionary order are joint values in the order of `variables`. */
export function codingOf(all: readonly Variable[], variables: readonly number[]): Coding {
  const words: number[][] = [[]];
  let count = 1;
  for (const variable of variables) {
    const size = all[variable].values.length;
    if ((count *= size) > MAX_WORD) [words[words.length], count] = [[], size];
    words.at(-1)!.push(variable);
  }
  return words.map((word) => numberingOf(all, word));
}

/** Like `assignIndex`, for the code at one place in a list of codes. */
export function assignCode(
  coding: Coding,
  codes: Int32Array,
  place: number,
  assignment: Int32Array,
  slotOf: (variable: number) => Slot,
): void {
  for (let word = 0; word < coding.length; word++) {
    const { variables, sizes } = coding[word];
    let left = codes[place * coding.length + word];
    for (let at = variables.length - 1; at >= 0; at--) {
      const size = sizes[variables[at]];
      const rest = size === 2 ? left >> 1 : (left / size) | 0;
      assignment[slotOf(variables[at])] = left - rest * size;
      left = rest;
    }
  }
}
