/** What a table can test: a state variable's current or next value, or an observation variable. */
export type Slot = number;

export type SlotKind = 'current' | 'next' | 'observation';

const KINDS: readonly SlotKind[] = ['current', 'next', 'observation'];

export function currentSlot(variable: number): Slot {
  return 3 * variable;
}

export function nextSlot(variable: number): Slot {
  return 3 * variable + 1;
}

export function observationSlot(variable: number): Slot {
  return 3 * variable + 2;
}

export function slotKind(slot: Slot): SlotKind {
  return KINDS[slot % 3];
}

/** The index into the model's `states`, or into its `observations` for an observation slot. */
export function slotVariable(slot: Slot): number {
  return Math.floor(slot / 3);
}
