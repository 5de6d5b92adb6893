import type { Diagnostic } from 'vscode-languageserver';
import { diagnosticOf } from '../../src/language/lsp/diagnostics.ts';
import { unmetBriefly } from '../../src/present/requirements.ts';
import { modelSummary, schemeSummary } from '../../src/present/summaries.ts';
import type { Finding } from '../../src/support/finding.ts';
import { isSameData } from '../../src/support/same-data.ts';
import { type ModelRecord, type Results, resultsOf } from '../models/record.ts';
import { outdatedText } from './status.ts';

function onModel({ problem, sources, analysis }: Results): Finding[] {
  if (analysis.status === 'running' && analysis.solution === null) return [];
  const severity = analysis.status === 'failed' || analysis.status === 'tooLarge' ? 'warning' : 'information';
  return [{ severity, code: 'analysis', message: modelSummary(problem.model, analysis), span: sources.model }];
}

function onSchemes({ problem, sources, analysis }: Results): Finding[] {
  return analysis.declared.flatMap((judgement, index): Finding[] => {
    if (judgement === null) return [];
    const isAdvised = isSameData(judgement.approximation, analysis.recommended?.approximation);
    const severity = judgement.lossless || isAdvised || !judgement.hasAllStages ? 'information' : 'warning';
    const message = schemeSummary(problem.model, judgement);
    return [{ severity, code: 'scheme-bound', message, span: sources.schemes[index] }];
  });
}

function onRequirements({ problem, sources, analysis }: Results): Finding[] {
  return problem.requirements.flatMap((requirement, index): Finding[] => {
    const result = analysis.requirements[index] ?? null;
    if (result === null ? analysis.status === 'running' : result.verdict === 'met') return [];
    const message = unmetBriefly(problem, requirement, result);
    return [{ severity: 'error', code: 'requirement', message, span: sources.requirements[index] }];
  });
}

function resultFindings(record: ModelRecord): Finding[] {
  const results = resultsOf(record);
  if (results !== null) return [...onModel(results), ...onSchemes(results), ...onRequirements(results)];
  if (record.state !== 'outdated') return [];
  const span = record.source.reading.sources!.model;
  return [{ severity: 'information', code: 'outdated', message: outdatedText(record), span }];
}

/** What the reader found, and then what the analysis found. */
export function diagnosticsOf(record: ModelRecord): Diagnostic[] {
  const { source } = record;
  return [...source.reading.findings, ...resultFindings(record)].map((finding) => diagnosticOf(source, finding));
}
