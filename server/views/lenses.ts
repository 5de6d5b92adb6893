import type { CodeLens, Command } from 'vscode-languageserver';
import type { Judgement } from '../../src/analysis/result.ts';
import { rangeOf } from '../../src/language/lsp/documents.ts';
import { nameSpan } from '../../src/language/syntax/spans.ts';
import { losesNothing, lossLabel } from '../../src/present/judgement.ts';
import { valueBriefly } from '../../src/present/solution.ts';
import { standingOf } from '../../src/present/standing.ts';
import { whyQuestion } from '../../src/present/why.ts';
import type { Span } from '../../src/support/finding.ts';
import { capitalized } from '../../src/support/words.ts';
import type { ModelRecord } from '../models/record.ts';
import { COMMANDS, SHOW_REPORT, SWEEP, type MonitorChoice } from '../protocol.ts';
import { instanceLenses } from './companions.ts';
import { plainLabel } from './label.ts';
import { valueChange } from './status.ts';
import { constantsIn } from './sweepables.ts';

const WITHOUT_RESULTS = { broken: 'no result: the model has errors', idle: 'not analysed', outdated: 'outdated' };

function standing({ state, analysis }: ModelRecord): string {
  return state === 'broken' || state === 'idle' || state === 'outdated'
    ? WITHOUT_RESULTS[state]
    : standingOf(analysis!).label;
}

function mayLose(judgement: Judgement | null | undefined): judgement is Judgement {
  if (!judgement?.hasAllStages || judgement.lossless) return false;
  return judgement.isTotalTelling || !losesNothing(judgement.loss);
}

/** It comes before the buttons, so it is short and holds none of the user's names. */
function modelResult(record: ModelRecord): string {
  const { problem, analysis } = record;
  return problem && analysis?.solution ? valueBriefly(problem.model, analysis.solution) : standing(record);
}

/** These come after the buttons, where a narrow editor may cut them. */
function modelRemarks(record: ModelRecord): string[] {
  if (!record.analysis?.solution) return [];
  const change = valueChange(record);
  return [...(change ? [`Last edit: ${change}`] : []), ...(record.state === 'done' ? [] : [standing(record)])];
}

function labelOf(words: string): Command {
  return { title: plainLabel(capitalized(words)), command: '' };
}

/** Where a place in an earlier text is now, going by what the two texts share at their starts and their ends. */
function tracker(before: string, now: string): (span: Span) => Span {
  let shared = 0;
  if (before === now) shared = now.length;
  else while (shared < now.length && before[shared] === now[shared]) shared++;
  const moved = (offset: number): number =>
    offset < shared ? offset : Math.max(shared, offset + now.length - before.length);
  return ({ start, end }) => ({ start: moved(start), end: moved(end) });
}

/** While the model has errors its lenses stay, with no figures, so that the text does not jump as the user types. */
export function lensesOf(record: ModelRecord, hasReport: boolean): CodeLens[] {
  const { source, lastValid, analysis, state } = record;
  if (source.reading.part !== undefined) return instanceLenses(source, source.reading.part);
  if (!lastValid?.reading.problem) return [];
  const { problem, sources } = lastValid.reading;
  const { uri } = source.textDocument;
  const placeOf = tracker(lastValid.textDocument.getText(), source.textDocument.getText());
  const lenses = (
    span: Span,
    result: string,
    judgement: Judgement | null | undefined,
    subject?: MonitorChoice,
  ): CodeLens[] => {
    const commands: (Command | false)[] = [
      mayLose(judgement) && {
        title: whyQuestion(judgement),
        command: COMMANDS.explain,
        arguments: [uri, subject ?? {}],
      },
      state === 'running'
        ? { title: 'Cancel', command: COMMANDS.cancel, arguments: [uri] }
        : { title: 'Analyze', command: COMMANDS.analyze, arguments: [uri] },
      { title: 'Simulate', command: COMMANDS.simulate, arguments: subject ? [uri, subject] : [uri] },
      hasReport && { title: 'Report', command: SHOW_REPORT, arguments: [uri] },
    ];
    const range = rangeOf(source, placeOf(span));
    return [labelOf(result), ...(state === 'broken' ? [] : commands)].flatMap((command) =>
      command ? { range, command } : [],
    );
  };
  return [
    ...lenses(sources.model, modelResult(record), analysis?.found),
    ...modelRemarks(record).map((remark) => ({
      range: rangeOf(source, placeOf(sources.model)),
      command: labelOf(remark),
    })),
    ...problem.schemes.flatMap(({ name }, index) => {
      const judgement = analysis?.declared[index];
      const result = judgement ? lossLabel(judgement) : standing(record);
      return lenses(sources.schemes[index], result, judgement, { scheme: name });
    }),
    ...(hasReport ? constantsIn(lastValid) : []).map((constant) => ({
      range: rangeOf(source, placeOf(nameSpan(constant))),
      command: { title: 'Sweep', command: state === 'broken' ? '' : SWEEP, arguments: [uri, constant.name] },
    })),
  ];
}
