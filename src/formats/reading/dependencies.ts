import type { Conditional } from '../../model/model.ts';
import { variablesRead } from '../../model/network.ts';
import type { SlotKind } from '../../model/slot.ts';

/** Variables of which each reads the next, and the last the first, within one time slice. Null if there are none. */
export function findCycle(network: readonly (Conditional | null)[], kind: SlotKind): number[] | null {
  const parents = network.map((table) => variablesRead(table, kind));
  const finished = new Set<number>();
  const path = new Set<number>();
  const search = (variable: number): number[] | null => {
    if (finished.has(variable)) return null;
    if (path.has(variable)) return [...path].slice([...path].indexOf(variable));
    path.add(variable);
    for (const parent of parents[variable]) {
      const cycle = search(parent);
      if (cycle !== null) return cycle;
    }
    path.delete(variable);
    finished.add(variable);
    return null;
  };
  for (const variable of network.keys()) {
    const cycle = search(variable);
    if (cycle !== null) return cycle;
  }
  return null;
}

export function describeCycle(names: readonly string[]): string {
  return `${names[0]} depends on ${[...names.slice(1), names[0]].join(', which depends on ')}`;
}
