// The two ends of evaluating one line: a fresh site, and the table or the findings that come out of it.

import type { Diagram } from '../../model/diagram-store.ts';
import { shortestPathFinder } from '../../model/table-paths.ts';
import { slotsOf, type Table } from '../../model/table.ts';
import { LIMITS } from '../../support/limits.ts';
import { grouped, listed } from '../../support/words.ts';
import { LimitError } from '../findings.ts';
import type * as ast from '../generated/ast.ts';
import { spanOf } from '../syntax/spans.ts';
import { STEPS } from '../work.ts';
import { type Lowering, memberAt, type Purpose, type Scope, type Site, slotName } from './context.ts';
import { Diagrams, Fault } from './values.ts';

const constantDiagrams = new WeakMap<Lowering, Diagrams>();

/** Constants test no variable, so they need no order of their own, and share their diagrams. */
export function siteFor(lowering: Lowering, purpose: Purpose, scope: Scope): Site {
  const isConstant = purpose === 'constant';
  lowering.work.spend(isConstant ? STEPS.constant : STEPS.line);
  const diagrams =
    (isConstant && constantDiagrams.get(lowering)) ||
    new Diagrams(lowering.work, (slot) => memberAt(lowering, slot).domain.values.length);
  if (isConstant) constantDiagrams.set(lowering, diagrams);
  return { lowering, diagrams, calls: new Map(), randomNumbers: new Map(), purpose, scope, primed: false };
}

/** A line of an action is not reached where the action is not allowed. A mistake there gives way to `standIn`. */
interface Exemption<Leaf> {
  readonly when: Table<boolean>;
  readonly standIn: Leaf;
}

/** The diagram as a table, or null after reporting the faults in it. */
export function finish<Leaf>(
  site: Site,
  diagram: Diagram,
  node: ast.Expression,
  exemption?: Exemption<Leaf>,
): Table<Leaf> | null {
  const table = site.diagrams.toTable<Leaf | Fault>(diagram);
  if (table.nodes.length > LIMITS.parents && slotsOf(table).length > LIMITS.parents) {
    throw new LimitError(`This reads more than the limit of ${grouped(LIMITS.parents)} variables.`, spanOf(node));
  }
  if (!table.leaves.some((leaf) => leaf instanceof Fault)) return table as Table<Leaf>;
  if (exemption !== undefined) {
    const { diagrams } = site;
    const reached = diagrams.combineWithFaults(diagrams.fromTable(exemption.when), diagram, (isAllowed, value) =>
      value instanceof Fault && !isAllowed ? exemption.standIn : value,
    );
    return finish(site, reached, node);
  }
  const conditionsAt = conditionFinder(site.lowering, table);
  table.leaves.forEach((leaf, index) => {
    if (leaf instanceof Fault) report(site, leaf, () => conditionsAt(index));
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

/** Gives, for the index of a leaf, conditions such as `Door = left` that lead to it. */
export function conditionFinder(lowering: Lowering, table: Table<unknown>): (leaf: number) => string[] {
  const pathTo = shortestPathFinder(table);
  return (leaf) =>
    pathTo(leaf).map(
      ({ slot, value }) => `${slotName(lowering, slot)} = ${memberAt(lowering, slot).domain.values[value]}`,
    );
}
