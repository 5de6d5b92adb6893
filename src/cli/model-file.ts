import { readModel } from '../formats/read.ts';
import type { Problem, Reading, SourceMap } from '../model/problem.ts';
import { readTextFile } from '../node/files.ts';
import { overridesIn } from '../options/given.ts';
import { type Diagnostic, diagnosticExcerpt, diagnosticHeading, diagnosticsOf } from '../present/diagnostics.ts';
import { UsageError } from '../support/errors.ts';
import type { Finding } from '../support/finding.ts';
import type { Flags } from './flags.ts';
import { printJson, warn } from './terminal.ts';

export interface SourceFile {
  readonly path: string;
  readonly text: string;
}

export interface ModelFile extends SourceFile {
  readonly problem: Problem;
  readonly sources: SourceMap;
}

export async function readModelFile(path: string, flags: Flags): Promise<SourceFile & Reading> {
  const text = readTextFile(path);
  const reading = await readModel(path, text, overridesIn(flags));
  const wrongFlag = reading.findings.find(({ code }) => code === 'unknown-constant');
  if (wrongFlag !== undefined) throw new UsageError(`--set does not fit ${path}: ${wrongFlag.message}`);
  return { path, text, ...reading };
}

export function locate({ path, text }: SourceFile, findings: readonly Finding[]): Diagnostic[] {
  return diagnosticsOf(path, text, findings);
}

export function diagnosticLines({ text }: SourceFile, diagnostics: readonly Diagnostic[]): string[] {
  const lines = diagnostics.length === 0 ? [] : text.split(/\r\n?|\n/);
  return diagnostics.flatMap((diagnostic) => [diagnosticHeading(diagnostic), ...diagnosticExcerpt(diagnostic, lines)]);
}

/** Reports the findings on standard error. Null if the model has errors. */
export async function openModel(path: string, flags: Flags): Promise<ModelFile | null> {
  const file = await readModelFile(path, flags);
  const diagnostics = locate(file, file.findings);
  warn(diagnosticLines(file, diagnostics));
  if (file.problem !== null) return file;
  if (flags.json) printJson({ error: `${path} has errors.`, diagnostics });
  return null;
}
