// Joint values of slots, each coded as one whole number.

import { type Numbering, numberingBySizes } from '../../../model/flat-numbering.ts';
import { type Model, slotSize } from '../../../model/model.ts';
import type { Slot } from '../../../model/slot.ts';
import { TooLargeError } from '../../../support/errors.ts';

/** Some of the joint values of some slots. */
export interface Layer {
  /** Its variables are slots. */
  readonly digits: Numbering;
  readonly codes: ArrayLike<number>;
}

/** What listing a stage works with: a cursor that holds one joint value decoded, and a meter for its memory. */
export interface Grid {
  readonly model: Model;
  readonly assignment: Int32Array;
  spend(entries: number): void;
}

export function digitsOf(model: Model, slots: readonly Slot[]): Numbering {
  const sizes: number[] = [];
  for (const slot of slots) sizes[slot] = slotSize(model, slot);
  const digits = numberingBySizes(sizes, slots);
  if (digits.count > Number.MAX_SAFE_INTEGER) throw new TooLargeError(`one action joins ${slots.length} values`);
  return digits;
}

export function decode(code: number, { variables, strides }: Numbering, assignment: Int32Array): void {
  for (const slot of variables) code -= strides[slot] * (assignment[slot] = Math.floor(code / strides[slot]));
}
