import type { Analysis, Status } from '../../analysis/result.ts';
import { someOf } from '../../present/lists.ts';
import { modelText } from '../../present/solution.ts';
import { LEARNT, standingOf } from '../../present/standing.ts';
import { verdictSentences } from '../../present/verdict.ts';
import type { Flags } from '../flags.ts';
import type { Finished } from '../job.ts';
import { print, printJson, warn } from '../terminal.ts';
import { hanging } from './table.ts';

const SHORT_ENDINGS: Partial<Record<Status, string>> = {
  outOfBudget:
    'Some of the work needed more time, so this is the best result so far. A longer --time-limit may improve it.',
  cancelled: 'The run was interrupted, so this is the best result so far.',
};

const GLOSSARY_HINT = 'For a word that is new to you, run "fpomdp glossary WORD".';

export function noteLines(analysis: Analysis): string[] {
  const { notes, status, solution } = analysis;
  if (standingOf(analysis) === LEARNT) return [...notes, `${LEARNT.sentence} --time-limit sets it.`];
  const ending = SHORT_ENDINGS[status];
  if (ending === undefined) return [...notes];
  return [
    ...notes,
    solution === null
      ? `${status === 'cancelled' ? 'The run was interrupted' : 'Time ran out'} with no result.`
      : ending,
  ];
}

/** As JSON, or as text between the verdict and the notes. */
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
  const body = solution === null ? [] : [...verdictSentences(model, analysis).flatMap(hanging), ...asText()];
  print([
    `${model.name}: ${modelText(model)}.`,
    ...body,
    '',
    ...notes.flatMap(hanging),
    ...(solution === null ? [] : [GLOSSARY_HINT]),
  ]);
}

export function printWritten(paths: readonly string[], notes: readonly string[], { json }: Flags): void {
  if (!json) return print([...notes.flatMap(hanging), `Wrote ${someOf(paths, 4)}.`]);
  warn(notes);
  printJson({ files: paths, notes });
}
