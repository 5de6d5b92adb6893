// The order in which an action's variables are drawn, for the solvers that apply a transition one variable at a time.

import type { Action, Conditional } from '../model/model.ts';
import { currentSlot, nextSlot, type Slot, slotKind, slotVariable } from '../model/slot.ts';
import { mapSlots, slotsOf } from '../model/table.ts';

/** Draws one next value, then forgets the slots that nothing later reads. */
export interface Move {
  readonly slot: Slot;
  readonly conditional: Conditional;
  readonly parents: readonly Slot[];
  readonly forgets: readonly Slot[];
}

/** A variable that persists needs no move: its next value is found in its current slot. */
export function resolvedSlot(action: Action, slot: Slot): Slot {
  const variable = slotVariable(slot);
  return slotKind(slot) === 'next' && action.transitions[variable] === null ? currentSlot(variable) : slot;
}

/**
 * Orders the moves of some variables (given parents first) so that few slots are held at once, by taking each time
 * the one that forgets most. Of the slots `held` at the start, those in `kept` stay to the end.
 */
export function planMoves(
  action: Action,
  variables: readonly number[],
  held: readonly Slot[],
  kept: readonly Slot[],
): Move[] {
  const left = variables.flatMap((variable) => {
    const transition = action.transitions[variable];
    if (transition === null) return [];
    const conditional = mapSlots(transition, (slot) => resolvedSlot(action, slot));
    return [{ slot: nextSlot(variable), conditional, parents: slotsOf(conditional) }];
  });
  const readers = new Map<Slot, number>();
  for (const slot of [...kept, ...left.flatMap((move) => move.parents)])
    readers.set(slot, (readers.get(slot) ?? 0) + 1);
  const relief = (parents: readonly Slot[]): number => parents.reduce((sum, slot) => sum + readers.get(slot)! ** -2, 0);

  const moves: Move[] = [];
  while (left.length > 0) {
    const ready = left.filter(({ parents }) => !left.some(({ slot }) => parents.includes(slot)));
    const move = ready.reduce((best, other) => (relief(other.parents) > relief(best.parents) ? other : best));
    left.splice(left.indexOf(move), 1);
    for (const slot of move.parents) readers.set(slot, readers.get(slot)! - 1);
    const unread = moves.length === 0 ? held.filter((slot) => !readers.has(slot)) : [];
    moves.push({ ...move, forgets: [...unread, ...move.parents.filter((slot) => readers.get(slot) === 0)] });
  }
  return moves;
}
