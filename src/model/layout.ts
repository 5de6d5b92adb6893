import type { Diagram, DiagramStore } from './diagram-store.ts';
import { type Model, slotSize } from './model.ts';
import { variablesRead } from './network.ts';
import { currentSlot, type Slot, slotVariable } from './slot.ts';
import { mapSlots, type Table } from './table.ts';
import type { Stage } from './value-function.ts';

/** How a stage divides the states: into sets by the visible variables, and each set into blocks by the hidden ones. */
export interface Layout {
  readonly setOf: Table<number>;
  readonly sets: readonly { readonly partition: Table<number>; readonly blockCount: number }[];
}

/** Where a state falls, and what the agent sees on arriving there. */
export interface Arrival {
  /** Value indices of the slots that are seen. */
  readonly signal: readonly number[];
  readonly set: number;
  readonly block: number;
}

/** The state variables that the layout tests, ascending. */
export function layoutVariables({ setOf, sets }: Layout | Stage): number[] {
  const tables = [setOf, ...new Set(sets.flatMap((set) => ('terms' in set ? set.terms : set.partition)))];
  return [...new Set(tables.flatMap((table) => variablesRead(table, 'current')))].sort((a, b) => a - b);
}

/** A diagram whose leaves index the distinct arrivals. `slotOf` says which slot of a state variable it tests. */
export function arrivalDiagram(
  store: DiagramStore,
  model: Model,
  layout: Layout,
  seen: readonly Slot[],
  slotOf: (variable: number) => Slot = currentSlot,
): { diagram: Diagram; arrivals: Arrival[] } {
  const placed = (table: Table<number>): Table<number> => mapSlots(table, (slot) => slotOf(slotVariable(slot)));
  let arrivals: Arrival[] = [];
  let diagram = store.fromTable(placed(layout.setOf), (set) =>
    store.fromTable(placed(layout.sets[set].partition), (block) =>
      store.constant(arrivals.push({ signal: [], set, block }) - 1),
    ),
  );
  for (const slot of seen) {
    const coarser = arrivals;
    const finer: Arrival[] = [];
    store.spend(slotSize(model, slot));
    diagram = store.combine(diagram, store.variable(slot), (arrival, value) => {
      store.spend(seen.length);
      return finer.push({ ...coarser[arrival], signal: [...coarser[arrival].signal, value] }) - 1;
    });
    arrivals = finer;
  }
  return { diagram, arrivals };
}
