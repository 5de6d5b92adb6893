// The two ends of evaluating one line: a fresh site, and the table or the findings that come out of it.

import type { Diagram } from '../../model/diagram-store.ts';
import { slotsOf, type Table, type TableRef } from '../../model/table.ts';
import { LimitError } from '../findings.ts';
import type * as ast from '../generated/ast.ts';
import { LIMITS, limitText } from '../limits.ts';
import { spanOf } from '../syntax/spans.ts';
import { listed } from '../words.ts';
import { type Lowering, memberAt, type Purpose, type Scope, type Site, slotName } from './context.ts';
import { Diagrams, Fault } from './values.ts';

/** Setting up a line takes about as long as this many steps. */
const STEPS_PER_LINE = 20;

export function siteFor(lowering: Lowering, purpose: Purpose, scope: Scope): Site {
  lowering.work.spend(STEPS_PER_LINE);
  const diagrams = new Diagrams(lowering.work, (slot) => memberAt(lowering, slot).domain.values.length);
  return { lowering, diagrams, calls: new Map(), purpose, scope, primed: false };
}

/** The diagram as a table, or null after reporting the faults in it. */
export function finish<Leaf>(site: Site, diagram: Diagram, node: ast.Expression): Table<Leaf> | null {
  const table = site.diagrams.toTable<Leaf | Fault>(diagram);
  if (table.nodes.length > LIMITS.parents && slotsOf(table).length > LIMITS.parents) {
    throw new LimitError(`This reads more than the limit of ${limitText('parents')} variables.`, spanOf(node));
  }
  if (!table.leaves.some((leaf) => leaf instanceof Fault)) return table as Table<Leaf>;
  const conditionsAt = pathFinder(site.lowering, table);
  table.leaves.forEach((leaf, index) => {
    if (leaf instanceof Fault) report(site, leaf, () => conditionsAt(~index));
  });
  return null;
}

export function report({ lowering, scope }: Site, fault: Fault, conditions: () => string[] = () => []): void {
  if (!lowering.issues.wants(fault.code, fault.span)) return;
  const all = [...indexConditions(scope), ...conditions()];
  const message = fault.describe(all.length === 0 ? '' : ` when ${listed(all)}`);
  lowering.issues.add(fault.code, fault.span, message, fault.fix?.());
}

function indexConditions(scope: Scope): string[] {
  const conditions: string[] = [];
  for (let at = scope; at !== null; at = at.outer) {
    if ('value' in at) conditions.unshift(`${at.declaration.name} = ${at.value}`);
  }
  return conditions;
}

/** Gives the tests along a shortest path to a leaf. */
function pathFinder(lowering: Lowering, { root, nodes }: Table<unknown>): (leaf: TableRef) => string[] {
  const arrivals = new Map<TableRef, { from: TableRef; value: number } | null>([[root, null]]);
  for (const from of arrivals.keys()) {
    if (from < 0) continue;
    nodes[from].children.forEach((child, value) => arrivals.has(child) || arrivals.set(child, { from, value }));
  }
  return (leaf) => {
    const conditions: string[] = [];
    for (let step = arrivals.get(leaf); step; step = arrivals.get(step.from)) {
      const { slot } = nodes[step.from];
      conditions.unshift(`${slotName(lowering, slot)} = ${memberAt(lowering, slot).domain.values[step.value]}`);
    }
    return conditions;
  };
}
