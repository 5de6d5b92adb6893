import type { Analysis } from '../../src/analysis/result.ts';
import type { Model } from '../../src/model/model.ts';
import { ownFindings, type Part, type Reading } from '../../src/model/problem.ts';
import { valueBriefly } from '../../src/present/solution.ts';
import { needsNotes, standingOf } from '../../src/present/standing.ts';
import { changeText, knownValueOf } from '../../src/present/value-change.ts';
import { verdictSentences } from '../../src/present/verdict.ts';
import { counted } from '../../src/support/words.ts';
import type { ModelRecord } from '../models/record.ts';
import type { ModelStatus } from '../protocol.ts';

export const NOT_ANALYZED = 'Not analysed yet. Run Analyze Model.';
export const OUTDATED = 'Outdated: the model or the settings have changed since the last analysis.';

/** How the job stands, and the solver's caveats where they are the cause of its end or there is no report to hold them. */
export function standingSentences(analysis: Analysis, hasReport: boolean): string[] {
  const notes = !hasReport || needsNotes(analysis) ? analysis.notes : [];
  return [standingOf(analysis).sentence, ...notes].filter((sentence) => sentence !== '');
}

/** The verdict so far, and how the job stands. */
export function analysisSentences(model: Model, analysis: Analysis, hasReport: boolean): string[] {
  return [...verdictSentences(model, analysis), ...standingSentences(analysis, hasReport)];
}

export function outdatedText({ outdated }: ModelRecord): string {
  if (!outdated?.analysis.solution) return OUTDATED;
  return `${OUTDATED.slice(0, -1)} (${valueBriefly(outdated.spec.problem.model, outdated.analysis.solution)}).`;
}

/** `up 2 from 12.1`, once an edited model has a value again. */
export function valueChange({ problem, analysis, valueBeforeEdit }: ModelRecord): string | null {
  const now = problem && knownValueOf(problem.model, analysis?.solution);
  return now && valueBeforeEdit && changeText(valueBeforeEdit, now);
}

function soundPartOf(reading: Reading): Part | undefined {
  return ownFindings(reading).some(({ severity }) => severity === 'error') ? undefined : reading.part;
}

function wordsFor(record: ModelRecord): Pick<ModelStatus, 'label' | 'detail' | 'isPart'> {
  const { state, problem, analysis, source } = record;
  const part = soundPartOf(source.reading);
  if (part !== undefined) {
    return {
      label: part.title,
      detail: `The ${part.title} has no errors. Open an instance for results.`,
      isPart: true,
    };
  }
  if (problem === null) {
    const errors = counted(ownFindings(source.reading).filter(({ severity }) => severity === 'error').length, 'error');
    return { label: errors, detail: `The model has ${errors}, so it has no results.` };
  }
  if (state === 'outdated') return { label: 'outdated', detail: outdatedText(record) };
  if (analysis === null) return { label: 'not analysed', detail: NOT_ANALYZED };
  const detail = analysisSentences(problem.model, analysis, true).join('\n');
  if (state === 'running') return { label: analysis.phase, detail };
  const { solution, status } = analysis;
  const value = solution && [valueBriefly(problem.model, solution), valueChange(record)].filter(Boolean).join(', ');
  const ending = status === 'done' && value ? null : standingOf(analysis).label;
  return { label: [value, ending].filter(Boolean).join(' · '), detail };
}

export function statusOf(record: ModelRecord): ModelStatus {
  return { uri: record.source.textDocument.uri, state: record.state, ...wordsFor(record) };
}
