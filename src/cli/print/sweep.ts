import type { SweepJson } from '../../present/sweep-types.ts';
import { rowNotes, sweepColumns, sweepKey, tallyText } from '../../present/sweep.ts';
import { tableLines, wrapped } from './table.ts';

/** A longer cell, such as a scheme of dozens of marginals, would push the figures off the screen. */
const WIDEST_SCHEME = 48;

function shortened(cell: string): string {
  if (cell.length <= WIDEST_SCHEME || !cell.startsWith('{')) return cell;
  return `${cell.slice(0, cell.lastIndexOf(' ', WIDEST_SCHEME) + 1)}…`;
}

export function sweepLines(sweep: SweepJson): string[] {
  const columns = sweepColumns(sweep);
  const table = tableLines(
    columns.map(({ title }) => title),
    sweep.rows.map((row) => columns.map(({ cell }) => shortened(cell(row)))),
  );
  const paragraphs = [sweepKey(sweep).join(' '), ...rowNotes(sweep), `${tallyText(sweep)}.`];
  return [...table, '', ...paragraphs.flatMap((paragraph) => wrapped(paragraph))];
}
