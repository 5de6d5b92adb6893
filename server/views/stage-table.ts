import type { Stage } from '../../src/model/value-function.ts';
import { runText, type StageRun, stageRuns } from '../../src/present/schemes.ts';
import { type Markdown, table } from './markdown.ts';

const ROWS_LISTED = 8;

/** A row for each stage, from the first decision down. Neighbours that are alike share one, and a long middle is cut. */
export function stageTable(
  stages: readonly Stage[],
  columns: Record<string, ((stage: number) => string) | false>,
): Markdown {
  const shown = Object.entries(columns).flatMap(([heading, cellOf]) => (cellOf ? [{ heading, cellOf }] : []));
  const runs = stageRuns(stages.map((_, stage) => shown.map(({ cellOf }) => cellOf(stage)).join('\n'))).reverse();
  const rows =
    runs.length <= ROWS_LISTED ? runs : [...runs.slice(0, ROWS_LISTED / 2), null, ...runs.slice(-ROWS_LISTED / 2)];
  const orGap = (cellOf: (run: StageRun) => string) => (run: StageRun | null) => (run === null ? '…' : cellOf(run));
  return table(rows, {
    'Stages to go': stages[0].stagesToGo !== null && orGap(runText),
    ...Object.fromEntries(shown.map(({ heading, cellOf }) => [heading, orGap(({ first }) => cellOf(first))])),
  });
}
