import { currentSlot, nextSlot, type Slot, slotVariable } from '../../../model/slot.ts';
import type { Atom, AtomFormula } from '../ground/formula.ts';

export interface Range {
  readonly atom: Atom;
  /** The numbers that the variable's value indices stand for. */
  readonly values: readonly number[];
}

/** The model's state variables. */
export class Variables {
  readonly ranges: Range[];
  private readonly indices: ReadonlyMap<Atom, number>;

  constructor(ranges: Range[]) {
    this.ranges = ranges;
    this.indices = new Map(ranges.map(({ atom }, index) => [atom, index]));
  }

  slotOf({ atom, isNext }: AtomFormula): Slot {
    return (isNext ? nextSlot : currentSlot)(this.indices.get(atom)!);
  }

  at(slot: Slot): Range {
    return this.ranges[slotVariable(slot)];
  }
}
