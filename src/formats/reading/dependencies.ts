import type { Conditional } from '../../model/model.ts';
import { variablesRead } from '../../model/network.ts';
import type { SlotKind } from '../../model/slot.ts';
import { findCycle } from '../../support/cycles.ts';

/** Variables of which each reads the next, and the last the first, within one time slice. Null if there are none. */
export function cycleIn(network: readonly (Conditional | null)[], kind: SlotKind): number[] | null {
  return findCycle(network.keys(), (variable) => variablesRead(network[variable], kind));
}
