import type { Span } from '../../support/finding.ts';

const LINES_BEFORE = 3;
const LINES_AFTER = 20;
/** Some files are one long line. */
const MAX_CHARACTERS = 2000;

interface SourceExcerpt {
  /** Of the span's start, from 1. */
  readonly line: number;
  readonly before: string;
  readonly marked: string;
  readonly after: string;
}

export function sourceExcerpt(text: string, { start, end }: Span): SourceExcerpt {
  const linesIn = (from: number, to: number): string[] => text.slice(from, to).split(/\r\n?|\n/);
  const before = linesIn(0, start);
  return {
    line: before.length,
    before: before
      .slice(-LINES_BEFORE - 1)
      .join('\n')
      .slice(-MAX_CHARACTERS),
    marked: linesIn(start, Math.min(end, start + MAX_CHARACTERS)).join('\n'),
    after: linesIn(end, end + MAX_CHARACTERS)
      .slice(0, LINES_AFTER + 1)
      .join('\n')
      .trimEnd(),
  };
}
