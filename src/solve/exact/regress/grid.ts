// Joint values of slots, each coded as one whole number.

import { type Model, slotSize } from '../../../model/model.ts';
import type { Slot } from '../../../model/slot.ts';
import { TooLargeError } from '../../../support/errors.ts';

export interface Digit {
  readonly slot: Slot;
  readonly stride: number;
  readonly size: number;
}

/** Some of the joint values of some slots. */
export interface Layer {
  readonly digits: readonly Digit[];
  readonly codes: ArrayLike<number>;
}

/** What listing a stage works with: a cursor that holds one joint value decoded, and a meter for its memory. */
export interface Grid {
  readonly model: Model;
  readonly assignment: Int32Array;
  spend(entries: number): void;
}

/** The last slot is fastest. */
export function digitsOf(model: Model, slots: readonly Slot[]): Digit[] {
  const digits: Digit[] = [];
  for (const slot of slots.toReversed())
    digits.unshift({ slot, stride: codeCount(digits), size: slotSize(model, slot) });
  if (codeCount(digits) > Number.MAX_SAFE_INTEGER) throw new TooLargeError(`one action joins ${slots.length} values`);
  return digits;
}

export function codeCount(digits: readonly Digit[]): number {
  return digits.length === 0 ? 1 : digits[0].stride * digits[0].size;
}

export function decode(code: number, digits: readonly Digit[], assignment: Int32Array): void {
  for (const { slot, stride } of digits) code -= stride * (assignment[slot] = Math.floor(code / stride));
}
