import { oncePer } from '../support/memo.ts';
import type { Action, Conditional, Model } from './model.ts';
import { type Slot, type SlotKind, slotKind, slotVariable } from './slot.ts';
import { slotsOf, type Table } from './table.ts';

/** `slotsOf`, kept for a table that is asked about again and again. */
export const slotsRead = oncePer((table: Table<unknown>): readonly Slot[] => slotsOf(table));

/** The variables whose slots of one kind the table reads, ascending. */
export function variablesRead(table: Table<unknown> | null, kind: SlotKind): number[] {
  if (table === null) return [];
  return slotsRead(table)
    .filter((slot) => slotKind(slot) === kind)
    .map(slotVariable);
}

/** The wanted variables and their ancestors within one time slice, parents first. */
function ancestralOrder(
  network: readonly (Conditional | null)[],
  kind: SlotKind,
  wanted: Iterable<number> = network.keys(),
): number[] {
  const order: number[] = [];
  const seen = new Set<number>();
  // An explicit stack, since a chain can be as long as the model has variables. `~v` marks v as ready.
  const pending = [...wanted].reverse();
  for (let variable = pending.pop(); variable !== undefined; variable = pending.pop()) {
    if (variable < 0) order.push(~variable);
    else if (!seen.has(variable)) {
      seen.add(variable);
      pending.push(~variable, ...variablesRead(network[variable], kind).reverse());
    }
  }
  return order;
}

/** The next values that the wanted ones (all by default) need, themselves included, parents first. */
export function transitionOrder(action: Action, wanted?: Iterable<number>): number[] {
  return ancestralOrder(action.transitions, 'next', wanted);
}

/** The initial values that the wanted ones (all by default) need, themselves included, parents first. */
export function initialOrder(model: Model, wanted?: Iterable<number>): number[] {
  return ancestralOrder(model.initial, 'current', wanted);
}
