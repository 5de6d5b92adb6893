import type { Reading } from '../../model/problem.ts';
import { FindingList, type Span } from '../../support/finding.ts';
import { LIMITS } from '../../support/limits.ts';
import { grouped } from '../../support/words.ts';

export const FILE_START: Span = { start: 0, end: 0 };

/** Abandons the statement being read. It is no Error: a file can cause a million, and stack traces are slow. */
export class Refusal {
  readonly code: string;
  readonly message: string;
  readonly span: Span;

  constructor(code: string, message: string, span: Span) {
    this.code = code;
    this.message = message;
    this.span = span;
  }
}

export function refuse(code: string, message: string, span: Span): never {
  throw new Refusal(code, message, span);
}

/** Ends the whole reading, not only the statement. */
export function refuseSize(what: string, size: number, limit: number, span: Span): void {
  if (size <= limit) return;
  refuse('limit', `Too many ${what}: ${grouped(size)}. The limit is ${grouped(limit)}.`, span);
}

/** After these, the rest of the file cannot be read. */
const FATAL_CODES = ['limit', 'unclosed-comment'];

export class Findings extends FindingList {
  error(code: string, message: string, span: Span): void {
    this.record({ severity: 'error', code, message, span });
  }

  warn(code: string, message: string, span: Span): void {
    this.record({ severity: 'warning', code, message, span });
  }

  inform(code: string, message: string, span: Span): void {
    this.record({ severity: 'information', code, message, span });
  }

  /** Runs one step of a reader. If the step is refused, that is recorded and the result is undefined. */
  attempt<Result>(step: () => Result): Result | undefined {
    try {
      return step();
    } catch (thrown) {
      if (!(thrown instanceof Refusal) || FATAL_CODES.includes(thrown.code)) throw thrown;
      if (this.errorCount >= LIMITS.errors) {
        refuse('limit', `Reading stopped here, at the limit of ${grouped(LIMITS.errors)} errors.`, thrown.span);
      }
      this.error(thrown.code, thrown.message, thrown.span);
      return undefined;
    }
  }
}

type Read = Pick<Extract<Reading, { problem: object }>, 'problem' | 'sources'>;

/** Runs a reader, which gives null once it has found errors, so that every input ends in a model or in findings. */
export function collectReading(text: string, read: (findings: Findings) => Read | null): Reading {
  const findings = new Findings();
  try {
    refuseSize('characters in the file', text.length, LIMITS.fileBytes, FILE_START);
    if (!/\S/.test(text)) refuse('syntax', 'The file is empty.', FILE_START);
    const result = read(findings);
    if (result !== null && findings.errorCount === 0) return { ...result, findings: findings.list() };
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    findings.error(thrown.code, thrown.message, thrown.span);
  }
  return { problem: null, sources: null, findings: findings.list() };
}
