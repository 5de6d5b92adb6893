import type { Conditional } from '../../model/model.ts';
import { variablesRead } from '../../model/network.ts';
import { slotKind, type SlotKind } from '../../model/slot.ts';
import { describeCycle, findCycle } from '../../support/cycles.ts';
import type { Span } from '../../support/finding.ts';
import type { Axis } from './axis.ts';
import type { Findings } from './findings.ts';

/** Variables of which each reads the next, and the last the first, within one time slice. Null if there are none. */
export function cycleIn(network: readonly (Conditional | null)[], kind: SlotKind): number[] | null {
  return findCycle(network.keys(), (variable) => variablesRead(network[variable], kind));
}

/** Reports the first cycle among the variables. `where` is such as `In action wait`. */
export function reportCycle(
  network: readonly (Conditional | null)[],
  variables: readonly Axis[],
  where: string,
  findings: Findings,
  spanOf = (variable: Axis): Span => variable.span,
): void {
  const cycle = cycleIn(network, slotKind(variables[0].slot))?.map((variable) => variables[variable]);
  if (cycle === undefined) return;
  const names = cycle.map(({ name }) => name);
  findings.error('cycle', `${where}, ${describeCycle(names, 'reads')}.`, spanOf(cycle[0]));
}
