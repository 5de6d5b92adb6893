import type { Conditional } from '../../model/model.ts';
import type { Table } from '../../model/table.ts';
import { lineAt, type Span } from '../../support/finding.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { type Axis, describePlace, type Place } from './axis.ts';
import type { Findings } from './findings.ts';
import { ANY, EACH, type Entry, offsetIn, OVERHEAD, overlay, type Spend } from './overlay.ts';
import { judgeRow, reportRow, type Row, RowPool, sparseRow } from './rows.ts';

export interface TableContext {
  readonly text: string;
  readonly findings: Findings;
  readonly spend: Spend;
}

interface ConditionalEntries {
  /** Such as `transition probabilities`. */
  readonly subject: string;
  readonly parents: readonly Axis[];
  readonly variable: Axis;
  /** Their patterns run over the parents and then the variable. */
  readonly entries: readonly Entry[];
  /** Where to report rows that no entry gives. */
  readonly spanOfMissing: (place: Place) => Span;
}

/** Reports every row that is missing or is no distribution. After such an error the table is of no use. */
export function conditionalFromEntries(table: ConditionalEntries, { findings, spend }: TableContext): Conditional {
  const { subject, parents, variable, entries } = table;
  const pool = new RowPool();
  const wholeRows = new Map<Entry['data'], number>();

  const leafFor = (held: readonly Entry[], place: Place): number => {
    const last = held.at(-1);
    if (last === undefined) {
      findings.error(
        'missing-row',
        `No ${subject} are given${describePlace(parents, place)}.`,
        table.spanOfMissing(place),
      );
      return 0;
    }
    // `uniform` or `reset` on each of many rows must not cost the length of a row each time.
    const isWhole = held.length === 1 && last.pattern.at(-1)! < 0 && !last.pattern.slice(0, -1).includes(EACH);
    if (isWhole && wholeRows.has(last.data)) return wholeRows.get(last.data)!;
    const row = rowAt(table, held, place, spend);
    const verdict = judgeRow(row);
    if (verdict !== 'one') {
      const span = last.rows?.[offsetIn(last, parents, parents.length, place)] ?? last;
      reportRow(findings, row, variable, `The ${subject}${describePlace(parents, place)}`, span);
      if (verdict === 'wrong') return 0;
    }
    const leaf = pool.add(row);
    if (isWhole) wholeRows.set(last.data, leaf);
    return leaf;
  };
  return { ...overlay(parents, entries, spend, leafFor), leaves: pool.leaves };
}

/** Only the first entry can cover the whole row, since it would have replaced those before it. */
function rowAt({ parents, variable }: ConditionalEntries, held: readonly Entry[], place: Place, spend: Spend): Row {
  const size = variable.values.length;
  const cells = new Map<number, number>();
  let background: ((value: number) => number) | null = null;
  for (const entry of held) {
    const { data } = entry;
    const value = entry.pattern[parents.length];
    const offset = offsetIn(entry, parents, parents.length, place);
    if (data === 'identity') cells.set(offset, 1);
    else if (value === EACH && typeof data !== 'number') background = (at) => data[offset * size + at];
    else {
      const weight = typeof data === 'number' ? data : data[offset];
      if (value >= 0) cells.set(value, weight);
      else if (weight !== 0) background = () => weight;
    }
  }
  // A full row stores a value and a weight for each cell.
  spend(OVERHEAD + (background === null ? 0 : 2 * size), held.at(-1)!);
  if (background !== null)
    return sparseRow(size, cells.size === 0 ? background : (at) => cells.get(at) ?? background(at));
  const values = [...cells.keys()].filter((value) => cells.get(value) !== 0).sort((a, b) => a - b);
  return { values: values.slice(), weights: values.map((value) => cells.get(value)!) };
}

export function numberAt(entry: Entry, axes: readonly Axis[], place: Place): number {
  return typeof entry.data === 'number'
    ? entry.data
    : (entry.data[offsetIn(entry, axes, axes.length, place)] as number);
}

/** Cells that no entry gives are 0. `used` receives the entries that show in the result. */
export function numbersFromEntries(
  axes: readonly Axis[],
  entries: readonly Entry[],
  { spend }: TableContext,
  used?: Set<Entry>,
): Table<number> {
  const leaves = new Map<number, number>();
  const diagram = overlay(axes, entries, spend, (held, place) => {
    const last = held.at(-1);
    if (last !== undefined) used?.add(last);
    const value = last === undefined ? 0 : numberAt(last, axes, place);
    return lookUpOrMake(leaves, value, () => leaves.size);
  });
  return { ...diagram, leaves: [...leaves.keys()] };
}

/** Also warns of rewards that later entries replace entirely. */
export function rewardFromEntries(
  axes: readonly Axis[],
  entries: readonly Entry[],
  context: TableContext,
): Table<number> {
  const used = new Set<Entry>();
  const table = numbersFromEntries(axes, entries, context, used);
  warnOfReplaced(entries, used, context);
  return table;
}

function warnOfReplaced(entries: readonly Entry[], used: ReadonlySet<Entry>, { text, findings }: TableContext): void {
  for (const entry of entries) {
    const { data, pattern } = entry;
    if (used.has(entry) || data === 0 || (Array.isArray(data) && data.every((reward) => reward === 0))) continue;
    let culprit = '';
    if (!findings.isFull('replaced-reward')) {
      const overlaps = (other: Entry): boolean =>
        other.pattern.every((value, axis) => value <= ANY || pattern[axis] <= ANY || value === pattern[axis]);
      culprit = `, such as the one on line ${lineAt(text, entries.findLast(overlaps)!.start)}`;
    }
    const message = `This reward has no effect: later entries replace it${culprit}. Entries for the same case do not add up.`;
    findings.warn('replaced-reward', message, entry);
  }
}
