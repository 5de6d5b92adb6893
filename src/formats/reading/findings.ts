import type { Reading } from '../../model/problem.ts';
import type { Finding, Span } from '../../support/finding.ts';
import { LIMITS } from './limits.ts';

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
  refuse('limit', `Too many ${what}: ${size.toLocaleString('en')}. The limit is ${limit.toLocaleString('en')}.`, span);
}

/** After these, the rest of the file cannot be read. */
const FATAL_CODES = ['limit', 'unclosed-comment'];

/** Past this many errors, the file is taken to be something else than it claims. */
const ERRORS_BEFORE_GIVING_UP = 1_000;

/** Collects findings, and keeps the first few of each rule. */
export class Findings {
  errorCount = 0;
  private readonly kept: Finding[] = [];
  private readonly rules = new Map<string, { count: number; last: number }>();

  error(code: string, message: string, span: Span): void {
    this.errorCount++;
    this.add({ severity: 'error', code, message, span });
  }

  warn(code: string, message: string, span: Span): void {
    this.add({ severity: 'warning', code, message, span });
  }

  inform(code: string, message: string, span: Span): void {
    this.add({ severity: 'information', code, message, span });
  }

  /** Whether the rule's next finding would only be counted, so that a costly message need not be composed. */
  isFull(code: string): boolean {
    return (this.rules.get(code)?.count ?? 0) >= LIMITS.findingsPerRule;
  }

  /** Runs one step of a reader. If the step is refused, that is recorded and the result is undefined. */
  attempt<Result>(step: () => Result): Result | undefined {
    try {
      return step();
    } catch (thrown) {
      if (!(thrown instanceof Refusal) || FATAL_CODES.includes(thrown.code)) throw thrown;
      if (this.errorCount >= ERRORS_BEFORE_GIVING_UP) {
        refuse('limit', `Reading stopped here, at the limit of ${ERRORS_BEFORE_GIVING_UP} errors.`, thrown.span);
      }
      this.error(thrown.code, thrown.message, thrown.span);
      return undefined;
    }
  }

  /** In the order of the file. */
  list(): Finding[] {
    const findings = [...this.kept];
    for (const { count, last } of this.rules.values()) {
      const more = count - LIMITS.findingsPerRule;
      if (more <= 0) continue;
      findings[last] = { ...findings[last], message: `${findings[last].message} (${more} more like this not shown.)` };
    }
    return findings.sort((a, b) => a.span.start - b.span.start);
  }

  private add(finding: Finding): void {
    const { severity, code, message, span } = finding;
    const rule = this.rules.get(code) ?? { count: 0, last: 0 };
    this.rules.set(code, rule);
    if (rule.count++ >= LIMITS.findingsPerRule) return;
    rule.last = this.kept.push({ severity, code, message, span: { start: span.start, end: span.end } }) - 1;
  }
}

type Read = Pick<Extract<Reading, { problem: object }>, 'problem' | 'sources'>;

/** Runs a reader, which gives null once it has found errors, so that every input ends in a model or in findings. */
export function collectReading(text: string, read: (findings: Findings) => Read | null): Reading {
  const findings = new Findings();
  try {
    refuseSize('characters in the file', text.length, LIMITS.fileBytes, FILE_START);
    const result = read(findings);
    if (result !== null && findings.errorCount === 0) return { ...result, findings: findings.list() };
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    findings.error(thrown.code, thrown.message, thrown.span);
  }
  return { problem: null, sources: null, findings: findings.list() };
}
