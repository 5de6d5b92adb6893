import type { Conditional } from '../../model/model.ts';
import { variablesRead } from '../../model/network.ts';
import type { SlotKind } from '../../model/slot.ts';
import { findCycle } from '../../support/cycles.ts';

/** Variables of which each reads the next, and the last the first, within one time slice. Null if there are none. */
export function cycleIn(network: readonly (Conditional | null)[], kind: SlotKind): number[] | null {
  return findCycle(network.keys(), (variable) => variablesRead(network[variable], kind));
}

export function describeCycle(names: readonly string[]): string {
  return `${names[0]} depends on ${[...names.slice(1), names[0]].join(', which depends on ')}`;
}
