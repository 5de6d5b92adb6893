// A sweep's rows as CSV (RFC 4180), with numbers in full and one figure in each cell.

import { nameGiver } from '../support/names.ts';
import type { SweepJson, SweepRow, SweepSchemeJson } from './sweep-types.ts';
import { shownScheme, valueEnds } from './sweep.ts';

type Cell = string | number | boolean | null | undefined;
type Column = readonly [title: string, cell: (row: SweepRow) => Cell];

/** Where a spreadsheet may see a formula begin. In many countries it also splits cells at semicolons. */
const BEFORE_FORMULA = /(?<=^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g;

function cellText(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = cell.replace(BEFORE_FORMULA, "'");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const FIGURES: readonly Column[] = [
  ['status', (row) => row.status],
  ['method', (row) => row.method],
  ['value', (row) => row.value],
  ['valueLow', (row) => valueEnds(row, 1)?.[0]],
  ['valueHigh', (row) => valueEnds(row, 1)?.[1]],
  ['firstAction', (row) => row.firstAction],
  ['scheme', (row) => shownScheme(row)?.text],
  ['loss', (row) => shownScheme(row)?.measured?.loss],
  ['lossLow', (row) => shownScheme(row)?.measured?.interval[0]],
  ['lossHigh', (row) => shownScheme(row)?.measured?.interval[1]],
  ['worstCaseBound', (row) => shownScheme(row)?.bounds.tightest],
  ['numbers', (row) => shownScheme(row)?.cost?.numbers],
];

function otherSchemes({ schemes, tree, comparison }: SweepRow): SweepSchemeJson[] {
  return [...schemes, ...(tree === null ? [] : [tree]), ...comparison];
}

/** The rows of a sweep as CSV. Text that a spreadsheet would take for a formula gets an apostrophe before it. */
export function sweepCsv({ varied, rows }: SweepJson): string {
  const others = new Set(rows.flatMap(otherSchemes).map(({ name }) => name));
  const figures: Column[] = [
    ...FIGURES,
    ...[...others].map((other): Column => [
      `loss(${other})`,
      (row) => otherSchemes(row).find(({ name }) => name === other)?.measured?.loss,
    ]),
    ['requirements', (row) => row.requirements.map(({ verdict }) => verdict).join(' ')],
    ['notes', (row) => row.notes.join(' ')],
  ];
  const unique = nameGiver(['file', ...figures.map(([title]) => title)]);
  const columns: Column[] = [
    ['file', (row) => row.file],
    ...varied.map((name): Column => [unique(name), (row) => row.constants[name] ?? 'infinite']),
    ...figures,
  ];
  const lines = [columns.map(([title]) => title), ...rows.map((row) => columns.map(([, cell]) => cell(row)))];
  return lines.map((cells) => `${cells.map(cellText).join(',')}\n`).join('');
}
