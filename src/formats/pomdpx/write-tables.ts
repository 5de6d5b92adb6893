// Entries never overlap, so nothing depends on how a reader lets a later entry replace an earlier one.

import { type Conditional, type Distribution, type Model, uniformOver, type Variable } from '../../model/model.ts';
import { currentSlot, type Slot, slotKind, slotVariable } from '../../model/slot.ts';
import { constantTable, slotsOf, type Table, type TableRef } from '../../model/table.ts';
import { TooLargeError } from '../../support/errors.ts';
import { LIMITS } from '../../support/limits.ts';
import { denseRow } from '../writing/listing.ts';
import { decimalText, type Lines, refuseLength } from '../writing/output.ts';

export interface Printer {
  readonly lines: Lines;
  /** With the names that the file uses. */
  readonly slots: ReadonlyMap<Slot, Variable>;
  readonly action: Variable;
}

/** Rows up to this long are written in full. */
const SHORT_ROW = 12;
/** The markup of an entry alone takes about this many characters. */
const ENTRY_LENGTH = 80;

function parentsOf(tables: readonly (Table<unknown> | null)[], more: readonly Slot[] = []): Slot[] {
  const parents = new Set([...new Set(tables)].flatMap((table) => (table === null ? more : slotsOf(table))));
  if (parents.size > LIMITS.depth - 2)
    throw new TooLargeError(
      `A table would have ${parents.size} parents over all actions, which is too many for POMDPX.`,
    );
  const rank = (slot: Slot): number => ['current', 'next', 'observation'].indexOf(slotKind(slot));
  return [...parents].sort((a, b) => rank(a) - rank(b) || a - b);
}

/** Calls `visit` with each path through the table, as the values of the parents in an instance. */
function eachPath<Leaf>(
  table: Table<Leaf>,
  parents: readonly Slot[],
  { slots }: Printer,
  visit: (instance: readonly string[], leaf: Leaf) => void,
): void {
  const counts: number[] = [];
  const pathCount = (ref: TableRef): number => (ref < 0 ? 1 : counts[ref]);
  for (const { children } of table.nodes) counts.push(children.reduce((sum, child) => sum + pathCount(child), 0));
  if (pathCount(table.root) * ENTRY_LENGTH > 100 * LIMITS.fileBytes) refuseLength(LIMITS.fileBytes);
  const instance = parents.map(() => '*');
  const walk = (ref: TableRef): void => {
    if (ref < 0) return visit(instance, table.leaves[~ref]);
    const { slot, children } = table.nodes[ref];
    const at = parents.indexOf(slot);
    children.forEach((child, value) => {
      instance[at] = slots.get(slot)!.values[value];
      walk(child);
    });
    instance[at] = '*';
  };
  walk(table.root);
}

function printBlock(
  { lines }: Printer,
  tag: string,
  name: string,
  parents: readonly string[],
  printEntries: () => void,
): void {
  lines.add(
    `    <${tag}>\n      <Var>${name}</Var>\n      <Parent>${parents.join(' ') || 'null'}</Parent>\n      <Parameter type="TBL">`,
  );
  printEntries();
  lines.add(`      </Parameter>\n    </${tag}>`);
}

function printEntry({ lines }: Printer, instance: readonly string[], tag: string, data: string): void {
  lines.add(`        <Entry><Instance>${instance.join(' ')}</Instance><${tag}>${data}</${tag}></Entry>`);
}

/** The names to put first in instances, each with its table: one wildcard where all actions share theirs. */
function byAction<Item>({ action }: Printer, tables: readonly Item[]): { name: string; table: Item }[] {
  const isShared = tables.every((table) => table === tables[0]);
  return isShared
    ? [{ name: '*', table: tables[0] }]
    : tables.map((table, index) => ({ name: action.values[index], table }));
}

/** `tables` goes by action, except for an initial value, which has one. */
export function printConditional(printer: Printer, slot: Slot, tables: readonly (Conditional | null)[]): void {
  const { name, values } = printer.slots.get(slot)!;
  const kind = slotKind(slot);
  const before = currentSlot(slotVariable(slot));
  const parents = parentsOf(tables, kind === 'next' ? [before] : []);
  const printRow = (instance: readonly string[], row: Distribution): void => {
    if (row.values.length > 1 && (values.length <= SHORT_ROW || SHORT_ROW * row.values.length > values.length)) {
      printEntry(printer, [...instance, '-'], 'ProbTable', denseRow(row, values.length).map(decimalText).join(' '));
    } else {
      row.values.forEach((value, at) =>
        printEntry(printer, [...instance, values[value]], 'ProbTable', decimalText(row.probabilities[at])),
      );
    }
  };
  const names = parents.map((parent) => printer.slots.get(parent)!.name);
  printBlock(printer, 'CondProb', name, kind === 'current' ? names : [printer.action.name, ...names], () => {
    for (const { name: action, table } of byAction(printer, tables)) {
      const first = kind === 'current' ? [] : [action];
      if (table === null && kind === 'next') {
        printEntry(
          printer,
          [...first, ...parents.map((parent) => (parent === before ? '-' : '*')), '-'],
          'ProbTable',
          'identity',
        );
      } else {
        eachPath(table ?? constantTable(uniformOver(values.length)), parents, printer, (instance, row) =>
          printRow([...first, ...instance], row),
        );
      }
    }
  });
}

/** Terms that read the same slots, at most one for each action. There is always a group, since SARSOP needs one. */
export function rewardGroups({ actions }: Model): (Table<number> | null)[][] {
  const groups = new Map<string, (Table<number> | null)[]>();
  actions.forEach(({ rewards }, action) => {
    const counts = new Map<string, number>();
    for (const term of rewards) {
      const reads = slotsOf(term).join();
      counts.set(reads, (counts.get(reads) ?? 0) + 1);
      const key = `${reads}:${counts.get(reads)}`;
      if (!groups.has(key))
        groups.set(
          key,
          actions.map(() => null),
        );
      groups.get(key)![action] = term;
    }
  });
  return groups.size > 0 ? [...groups.values()] : [actions.map(() => null)];
}

export function printReward(printer: Printer, name: string, terms: readonly (Table<number> | null)[]): void {
  const parents = parentsOf(terms);
  const names = [printer.action.name, ...parents.map((parent) => printer.slots.get(parent)!.name)];
  printBlock(printer, 'Func', name, names, () => {
    let isEmpty = true;
    for (const { name: action, table } of byAction(printer, terms)) {
      if (table === null) continue;
      eachPath(table, parents, printer, (instance, reward) => {
        if (reward === 0) return;
        isEmpty = false;
        printEntry(printer, [action, ...instance], 'ValueTable', decimalText(reward));
      });
    }
    if (isEmpty)
      printEntry(
        printer,
        names.map(() => '*'),
        'ValueTable',
        '0.0',
      );
  });
}
