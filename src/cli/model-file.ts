import type { Problem, Reading, SourceMap } from '../model/problem.ts';
import { readModelAt } from '../node/folder.ts';
import { overridesIn } from '../options/given.ts';
import { type Diagnostic, diagnosticExcerpt, diagnosticHeading, diagnosticsOf } from '../present/diagnostics.ts';
import { UsageError } from '../support/errors.ts';
import type { Finding, SourceFile } from '../support/finding.ts';
import type { Flags } from './flags.ts';
import { printJson, warn } from './terminal.ts';

export interface ModelFile extends SourceFile {
  readonly problem: Problem;
  readonly sources: SourceMap;
}

export async function readModelFile(path: string, flags: Flags): Promise<SourceFile & Reading> {
  const reading = await readModelAt(path, overridesIn(flags));
  const wrongFlag = reading.findings.find(({ code }) => code === 'unknown-constant');
  if (wrongFlag !== undefined) throw new UsageError(`--set does not fit ${path}: ${wrongFlag.message}`);
  return { path, ...reading };
}

export function locate({ path, text }: SourceFile, findings: readonly Finding[]): Diagnostic[] {
  return diagnosticsOf(path, text, findings);
}

export function diagnosticLines(
  file: SourceFile & Pick<Reading, 'companions'>,
  diagnostics: readonly Diagnostic[],
): string[] {
  return [file, ...(file.companions ?? [])].flatMap(({ path, text }) => {
    const own = diagnostics.filter((diagnostic) => diagnostic.file === path);
    const lines = own.length === 0 ? [] : text.split(/\r\n?|\n/);
    return own.flatMap((diagnostic) => [diagnosticHeading(diagnostic), ...diagnosticExcerpt(diagnostic, lines)]);
  });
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
