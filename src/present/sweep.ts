// A sweep's rows in words, for the table in a terminal and the one in the report.

import type { VariedValue } from '../options/sweep-rules.ts';
import { lookUpOrMake } from '../support/memo.ts';
import { counted, countText, listed } from '../support/words.ts';
import type { JudgementJson, LossJson } from './json-types.ts';
import { someOf } from './lists.ts';
import { boundText, lowerBoundText, meanText, numberText, withoutRounding } from './numbers.ts';
import type { PointFigures, SweepJson, SweepRow } from './sweep-types.ts';

const POINTS_LISTED = 3;

const STATUSES: Readonly<Record<SweepRow['status'], string>> = {
  done: 'done',
  outOfBudget: 'out of time',
  tooLarge: 'too large',
  failed: 'failed',
  cancelled: 'cancelled',
  waiting: 'waiting',
  queued: 'queued',
};

export function isOutstanding({ status }: PointFigures): boolean {
  return status === 'waiting' || status === 'queued' || status === 'cancelled';
}

export function variedText(value: VariedValue): string {
  return value === null ? 'infinite' : String(value);
}

export function hasSeveralFiles({ rows }: SweepJson): boolean {
  return rows.some(({ file }) => file !== rows[0].file);
}

/** `N = 3, P = 0.1`, after the file's name where that tells points apart. */
export function pointText(sweep: SweepJson, { file, constants }: SweepRow): string {
  const settings = sweep.varied.map((name) => `${name} = ${variedText(constants[name])}`);
  return [...(settings.length === 0 || hasSeveralFiles(sweep) ? [file] : []), ...settings].join(', ');
}

/** The scheme whose loss and cost a row shows: the recommended one, or the one given in place of the search. */
export function shownScheme(row: SweepRow): (JudgementJson & { text: string }) | null {
  return row.recommended ?? (row.givenScheme === null ? null : { ...row, text: row.givenScheme });
}

export function schemeTitle({ rows }: SweepJson): string {
  return rows.some(({ recommended, givenScheme }) => recommended === null && givenScheme) ? 'Scheme' : 'Recommendation';
}

/** Costs are shown as such where all models state them. */
export function valueAxis({ rows }: SweepJson): { title: string; sign: 1 | -1 } {
  const solved = rows.filter(({ value }) => value !== null);
  const isCost = solved.length > 0 && solved.every((row) => row.isCost);
  return isCost ? { title: 'Expected cost', sign: -1 } : { title: 'Value', sign: 1 };
}

/** The bracket of a point-based run, or the 95 % interval of a measured value. */
export function valueEnds({ value, upper, valueInterval }: SweepRow, sign: number): [number, number] | null {
  const ends = valueInterval ?? (value === null || upper === undefined ? null : [value, upper]);
  return ends && (sign > 0 ? [ends[0], ends[1]] : [-ends[1], -ends[0]]);
}

function valueCell(row: SweepRow, sign: number): string {
  if (row.value === null) return '';
  const range = valueEnds(row, sign);
  if (row.valueInterval !== undefined) return meanText(sign * row.value, range!);
  if (range === null || numberText(range[0]) === numberText(range[1])) return numberText(sign * row.value);
  return `${lowerBoundText(range[0])} to ${boundText(range[1])}`;
}

function lossCell(measured: LossJson | null | undefined): string {
  if (!measured) return '';
  return measured.exact ? numberText(withoutRounding(measured.loss)) : meanText(measured.loss, measured.interval);
}

interface Column {
  readonly title: string;
  readonly isNumeric?: true;
  readonly cell: (row: SweepRow) => string;
}

/** Those that are empty in every row are left out. */
export function sweepColumns(sweep: SweepJson): Column[] {
  const { varied, rows } = sweep;
  const { title, sign } = valueAxis(sweep);
  const rivals = new Set(rows.flatMap(({ comparison }) => comparison.map(({ name }) => name)));
  const showsFile = varied.length === 0 || hasSeveralFiles(sweep);
  const showsStatus = rows.some(({ status }) => status !== 'done');
  const numbersOf = (row: SweepRow): number | undefined => shownScheme(row)?.cost?.numbers;
  const columns: Column[] = [
    { title: 'File', cell: ({ file }) => (showsFile ? file : '') },
    ...varied.map((name): Column => ({ title: name, isNumeric: true, cell: (row) => variedText(row.constants[name]) })),
    { title, isNumeric: true, cell: (row) => valueCell(row, sign) },
    { title: 'First action', cell: ({ firstAction }) => firstAction ?? '' },
    { title: schemeTitle(sweep), cell: (row) => shownScheme(row)?.text ?? '' },
    { title: 'Loss', isNumeric: true, cell: (row) => lossCell(shownScheme(row)?.measured) },
    { title: 'Numbers', isNumeric: true, cell: (row) => (numbersOf(row) ? countText(numbersOf(row)!) : '') },
    ...[...rivals].map((rival): Column => ({
      title: `Loss of ${rival}`,
      isNumeric: true,
      cell: ({ comparison }) => lossCell(comparison.find(({ name }) => name === rival)?.measured),
    })),
    { title: 'Required', cell: ({ requirements }) => [...new Set(requirements.map((one) => one.verdict))].join(', ') },
    { title: 'Status', cell: ({ status }) => (showsStatus ? STATUSES[status] : '') },
  ];
  return columns.filter(({ cell }) => rows.some((row) => cell(row) !== ''));
}

/** What the columns mean, as far as the rows need it. */
export function sweepKey({ rows }: SweepJson): string[] {
  const losses = rows.flatMap((row) => shownScheme(row)?.measured ?? []);
  const isMeasured = losses.some(({ exact }) => !exact) || rows.some(({ valueInterval }) => valueInterval);
  return [
    losses.length > 0 && "Loss is what the scheme gives up from the model's start, and Numbers is what it stores.",
    isMeasured && 'A figure with brackets is measured by simulation, and they hold its 95 % interval.',
    rows.some(({ upper }) => upper !== undefined) && 'Where a range is given, the optimal value lies within it.',
    losses.some(({ baseline }) => baseline === 'referenceAgent') &&
      'Where the exact agent is too large to run, the loss is against the best one that can be run.',
  ].filter((sentence) => sentence !== false);
}

/** Each note once, after the points that have it. */
export function rowNotes(sweep: SweepJson): string[] {
  const rowsByNote = new Map<string, SweepRow[]>();
  for (const row of sweep.rows) for (const note of row.notes) lookUpOrMake(rowsByNote, note, () => []).push(row);
  return [...rowsByNote].map(([note, rows]) => {
    if (rows.length === sweep.rows.length) return `At every point: ${note}`;
    const points = rows.map((row, at) => (at > POINTS_LISTED ? '' : pointText(sweep, row)));
    return `At ${someOf(points, POINTS_LISTED, '; ')}: ${note}`;
  });
}

export function statusText({ status }: SweepRow): string {
  return STATUSES[status];
}

/** `6 points: 5 done and 1 failed`. */
export function tallyText({ rows }: SweepJson): string {
  const parts = Object.entries(STATUSES).flatMap(([status, word]) => {
    const count = rows.filter((row) => row.status === status).length;
    return count === 0 ? [] : `${countText(count)} ${word}`;
  });
  return `${counted(rows.length, 'point')}: ${listed(parts)}`;
}
