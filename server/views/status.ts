import type { Analysis, Judgement, Status } from '../../src/analysis/result.ts';
import type { Model } from '../../src/model/model.ts';
import { ownFindings, type Part, type Reading } from '../../src/model/problem.ts';
import { valueText } from '../../src/present/solution.ts';
import { modelSummary } from '../../src/present/summaries.ts';
import { counted } from '../../src/support/words.ts';
import type { ModelRecord } from '../models/record.ts';
import type { ModelStatus } from '../protocol.ts';

/** For each way that a job can stand: a few words, and the sentence that goes with its results. */
export const STANDINGS: Readonly<Record<Status, { readonly label: string; readonly sentence: string }>> = {
  running: { label: 'analyzing…', sentence: 'The analysis is still running.' },
  done: { label: 'done', sentence: '' },
  outOfBudget: { label: 'stopped at the time limit', sentence: 'The analysis stopped at its time limit.' },
  tooLarge: { label: 'too large', sentence: 'The model is too large to analyse in full.' },
  cancelled: { label: 'cancelled', sentence: 'The analysis was cancelled.' },
  failed: { label: 'failed', sentence: 'The analysis failed.' },
};

export const NOT_ANALYZED = 'Not analysed yet. Run Analyze Model.';
export const OUTDATED = 'Outdated: the model or the settings have changed since the last analysis.';

export function sentences(...parts: readonly string[]): string {
  return parts.filter((part) => part !== '').join(' ');
}

/** The result so far, and all that qualifies it. */
export function analysisText(model: Model, analysis: Analysis): string {
  const summary = analysis.solution === null ? '' : modelSummary(model, analysis);
  return sentences(summary, STANDINGS[analysis.status].sentence, ...analysis.notes);
}

export function outdatedText({ outdated }: ModelRecord): string {
  if (!outdated?.analysis.solution) return OUTDATED;
  return `${OUTDATED} It had found: ${modelSummary(outdated.spec.problem.model, outdated.analysis)}`;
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
  const detail = analysisText(problem.model, analysis);
  if (state === 'running') return { label: analysis.phase, detail };
  const { solution, status } = analysis;
  return {
    label: status === 'done' && solution ? valueText(problem.model, solution) : STANDINGS[status].label,
    detail,
  };
}

export function statusOf(record: ModelRecord): ModelStatus {
  return { uri: record.source.textDocument.uri, state: record.state, ...wordsFor(record) };
}

/** On vectors that are not exact, what would bound a loss only estimates it. */
export function boundName({ totals }: Judgement): 'Bound' | 'Estimate' {
  return totals.guaranteed ? 'Bound' : 'Estimate';
}
