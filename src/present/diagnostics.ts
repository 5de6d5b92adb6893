import type { Finding, SourceFile } from '../support/finding.ts';

/** A finding with its place in a file. Lines and columns count from 1. */
export interface Diagnostic {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  severity: 'error' | 'warning' | 'information';
  code: string;
  message: string;
}

const LONGEST_EXCERPT = 120;

/** Those in the file itself come first, and then those in each other file of the problem. */
export function diagnosticsOf(path: string, text: string, findings: readonly Finding[]): Diagnostic[] {
  return [...new Set([undefined, ...findings.map(({ file }) => file)])].flatMap((file) =>
    diagnosticsIn(
      file ?? { path, text },
      findings.filter((finding) => finding.file === file),
    ),
  );
}

function diagnosticsIn({ path: file, text }: SourceFile, findings: readonly Finding[]): Diagnostic[] {
  if (findings.length === 0) return [];
  const starts = [0];
  for (const { index, 0: lineBreak } of text.matchAll(/\r\n?|\n/g)) starts.push(index + lineBreak.length);
  const placeOf = (offset: number): { line: number; column: number } => {
    const line = starts.findLastIndex((start) => start <= offset);
    return { line: line + 1, column: offset - starts[line] + 1 };
  };
  return findings
    .toSorted((a, b) => a.span.start - b.span.start)
    .map(({ span, severity, code, message }) => {
      const end = placeOf(span.end);
      return { file, ...placeOf(span.start), endLine: end.line, endColumn: end.column, severity, code, message };
    });
}

export function diagnosticHeading({ file, line, column, severity, message }: Diagnostic): string {
  return `${file}:${line}:${column}: ${severity}: ${message}`;
}

/** The source line, cut to the part around the finding, and a line that points at it. */
export function diagnosticExcerpt(
  { line, column, endLine, endColumn }: Diagnostic,
  lines: readonly string[],
): string[] {
  const source = (lines[line - 1] ?? '').replaceAll('\t', ' ');
  const from = column > LONGEST_EXCERPT - 20 ? column - 40 : 0;
  const shown = source.slice(from, from + LONGEST_EXCERPT);
  const start = column - 1 - from;
  const length = Math.min(endLine === line ? endColumn - column : Infinity, shown.length - start);
  const gutter = ` ${line} | `;
  return [gutter + shown, '| '.padStart(gutter.length) + ' '.repeat(start) + '^'.repeat(Math.max(1, length))];
}
