// Where an update does not take in what was seen exactly, and how the user is told.

import type { Model } from '../../model/model.ts';
import { type Slot, slotKind, slotVariable } from '../../model/slot.ts';
import { listed } from '../../support/words.ts';

/** A piece of evidence that bears on some variables, and that their table leaves out or takes in only roughly. */
export interface Shortcut {
  readonly slot: Slot;
  readonly variables: readonly number[];
  readonly isLeftOut: boolean;
}

/** One for each piece of evidence: the first that leaves it out, or else the first. */
export function distinctShortcuts(shortcuts: readonly Shortcut[]): Shortcut[] {
  const bySlot = new Map<Slot, Shortcut>();
  for (const shortcut of shortcuts) {
    const earlier = bySlot.get(shortcut.slot);
    if (earlier === undefined || (shortcut.isLeftOut && !earlier.isLeftOut)) bySlot.set(shortcut.slot, shortcut);
  }
  return [...bySlot.values()];
}

/** One note for all that is left out, or none. */
export function shortcutNotes(model: Model, shortcuts: readonly Shortcut[]): string[] {
  const leftOut = shortcuts.filter(({ isLeftOut }) => isLeftOut);
  if (leftOut.length === 0) return [];
  const nameOf = ({ slot }: Shortcut): string =>
    (slotKind(slot) === 'observation' ? model.observations : model.states)[slotVariable(slot)].name;
  const [first] = leftOut;
  const variables = listed(first.variables.map((variable) => model.states[variable].name));
  const names = listed(leftOut.toSorted((a, b) => a.slot - b.slot).map(nameOf));
  return [
    `To stay quick, the agent leaves out ${names} when it updates its belief about some distant variables. ` +
      `For example, ${nameOf(first)} bears on ${variables}, but is not always used there.`,
  ];
}
