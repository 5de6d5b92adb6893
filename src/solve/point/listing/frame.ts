// What both ways of listing a model start from: the variables that matter, their codes, and the actions that move alike.

import { assignCode, type Coding, codingOf, valueAt } from '../../../model/flat-numbering.ts';
import { type Action, emptyAssignment, jointSize, type Model } from '../../../model/model.ts';
import { variablesRead } from '../../../model/network.ts';
import { currentSlot, type Slot } from '../../../model/slot.ts';
import { lookUp } from '../../../model/table.ts';
import { lookUpOrMake } from '../../../support/memo.ts';
import { reducedModel } from '../../reduced-model.ts';

/**
 * An action leads to an arrival, which is a joint value of all variables that it can move. A state keeps only the
 * lasting ones, and has the first value of the others, which may be seen or sensed on the way but matter no further.
 */
export interface Frame {
  /** Variables that cannot matter have one value. */
  readonly model: Model;
  readonly lasting: ReadonlySet<number>;
  /** Variables of more than one value that are not lasting. */
  readonly passing: readonly number[];
  readonly visible: Coding;
  readonly hidden: Coding;
  /** The visible words, and then the hidden ones. */
  readonly joint: Coding;
  /** Actions with the same transitions have one motion. */
  readonly motions: readonly (readonly number[])[];
  readonly motionOf: readonly number[];
  /** Scratch space. */
  readonly assignment: Int32Array;
}

/** Joint values that agree on the visible variables. */
export interface Group {
  readonly visibleCode: Int32Array;
  /** Ascending. Groups with the same hidden values share the array. */
  readonly hiddenCodes: Int32Array;
  readonly size: number;
}

/** With `asOneGroup`, visible variables count as hidden, so that all states lie in one array. */
export function frameOf(original: Model, asOneGroup: boolean): Frame {
  const { model: reduced, lasting } = reducedModel(original);
  const model = asOneGroup
    ? { ...reduced, states: reduced.states.map((state) => ({ ...state, visible: false })) }
    : reduced;
  const varying = [...model.states.keys()].filter((variable) => model.states[variable].values.length > 1);
  const [visible, hidden] = [true, false].map((isVisible) =>
    codingOf(
      model.states,
      varying.filter((variable) => model.states[variable].visible === isVisible),
    ),
  );
  const motionOf = classesOf(model.actions.map(({ transitions }) => transitions));
  const motions: number[][] = [];
  motionOf.forEach((motion, action) => (motions[motion] ??= []).push(action));
  const passing = varying.filter((variable) => !lasting.has(variable));
  const assignment = emptyAssignment(model);
  return { model, lasting, passing, visible, hidden, joint: [...visible, ...hidden], motions, motionOf, assignment };
}

/** Numbers lists in the order of their first appearance. Two are alike if they hold the same objects. */
export function classesOf(lists: readonly (readonly unknown[])[]): number[] {
  const [items, keys] = [new Map<unknown, number>(), new Map<string, number>()];
  return lists.map((list) => {
    const key = list.map((item) => lookUpOrMake(items, item, () => items.size)).join();
    return lookUpOrMake(keys, key, () => keys.size);
  });
}

export function variablesOf(coding: Coding): number[] {
  return coding.flatMap(({ variables }) => variables);
}

export function sizeOfVariables({ model }: Frame, variables: readonly number[]): number {
  return jointSize(variables.map((variable) => model.states[variable]));
}

/** The variables of a coding that an arrival tells apart. The others matter only to the initial belief. */
export function arrivalVariables({ model, lasting }: Frame, coding: Coding): number[] {
  const isMoved = (variable: number): boolean =>
    model.actions.some(({ transitions }) => transitions[variable] !== null);
  return variablesOf(coding).filter((variable) => lasting.has(variable) || isMoved(variable));
}

/** Gives a function that turns an arrival's code into that of its state, in place. */
export function passingRemover({ passing }: Frame, coding: Coding): (codes: Int32Array, offset: number) => void {
  const digits = coding.flatMap((numbering, word) =>
    numbering.variables.filter((variable) => passing.includes(variable)).map((variable) => ({ word, variable })),
  );
  return (codes, offset) => {
    for (const { word, variable } of digits) {
      codes[offset + word] -= coding[word].strides[variable] * valueAt(coding[word], codes[offset + word], variable);
    }
  };
}

/** Every joint value of some of a coding's variables, ascending. The others have their first value. */
export function allCodes(coding: Coding, variables: readonly number[]): Int32Array {
  const width = coding.length;
  const codes = new Int32Array(width * variables.reduce((count, variable) => count * coding[0].sizes[variable], 1));
  let filled = width;
  for (const variable of variables.toReversed()) {
    const word = coding.findIndex((numbering) => numbering.variables.includes(variable));
    const { sizes, strides } = coding[word];
    for (let at = filled; at < filled * sizes[variable]; at++) {
      codes[at] = codes[at - filled] + (at % width === word ? strides[variable] : 0);
    }
    filled *= sizes[variable];
  }
  return codes;
}

export function assignVisible(frame: Frame, { visibleCode }: Pick<Group, 'visibleCode'>, slotOf = currentSlot): void {
  assignCode(frame.visible, visibleCode, 0, frame.assignment, slotOf);
}

/** Gives a function that assigns those of the variables that are hidden, as one member of the group has them. */
export function hiddenAssigner(
  { hidden, assignment }: Frame,
  variables: readonly number[],
  slotOf: (variable: number) => Slot,
): ((group: Group, member: number) => void) | null {
  const digits = hidden.flatMap(({ variables: own, strides, sizes }, word) =>
    own
      .filter((variable) => variables.includes(variable))
      .map((variable) => ({ word, slot: slotOf(variable), stride: strides[variable], size: sizes[variable] })),
  );
  if (digits.length === 0) return null;
  return ({ hiddenCodes }, member) => {
    for (let at = 0; at < digits.length; at++) {
      const { word, slot, stride, size } = digits[at];
      assignment[slot] = ((hiddenCodes[member * hidden.length + word] / stride) | 0) % size;
    }
  };
}

/** Whether some stage allows the action in some state of the group whose visible values are assigned. */
export function mayBeAvailable({ model, assignment }: Frame, { when }: Action): boolean {
  if (when === undefined || lookUp(when, assignment)) return true;
  return variablesRead(when, 'current').some((variable) => !model.states[variable].visible);
}
