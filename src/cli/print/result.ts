import type { Analysis, Status } from '../../analysis/result.ts';
import { someOf } from '../../present/numbers.ts';
import { modelText } from '../../present/solution.ts';
import { agentValueText } from '../../present/summaries.ts';
import type { Flags } from '../flags.ts';
import type { Finished } from '../job.ts';
import { print, printJson, warn } from '../terminal.ts';
import { wrapped } from './table.ts';

const SHORT_ENDINGS: Partial<Record<Status, string>> = {
  outOfBudget: 'Time ran out, so this is the best result so far. A longer --time-limit may improve it.',
  cancelled: 'The run was interrupted, so this is the best result so far.',
};

export function noteLines({ notes, status, solution }: Analysis): string[] {
  const ending = SHORT_ENDINGS[status];
  if (ending === undefined) return [...notes];
  return [
    ...notes,
    solution === null
      ? `${status === 'cancelled' ? 'The run was interrupted' : 'Time ran out'} with no result.`
      : ending,
  ];
}

/** As JSON, or as text between the model's heading and the notes. */
export function printResult(
  { problem: { model }, analysis }: Finished,
  { json }: Flags,
  asJson: () => object,
  asText: () => string[],
): void {
  const notes = noteLines(analysis);
  if (json) {
    warn(notes);
    return printJson(asJson());
  }
  const { solution } = analysis;
  const body = solution === null ? [] : [`${agentValueText(model, analysis)}.`, ...asText()];
  print([
    `${model.name}: ${modelText(model)}.`,
    ...body,
    ...(notes.length > 0 ? ['', ...notes.flatMap((note) => wrapped(note))] : []),
  ]);
}

export function printWritten(paths: readonly string[], notes: readonly string[], { json }: Flags): void {
  if (!json) return print([...notes, `Wrote ${someOf(paths, 4)}.`]);
  warn(notes);
  printJson({ files: paths, notes });
}
