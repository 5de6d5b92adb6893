import { TooLargeError } from '../support/errors.ts';
import type { Finding, Span } from '../support/finding.ts';
import { LIMITS } from './limits.ts';

/** Every rule, by its code. */
export const RULES = {
  syntax: 'error',
  limit: 'error',
  'unknown-name': 'error',
  'unknown-value': 'error',
  'unknown-constant': 'error',
  duplicate: 'error',
  recursion: 'error',
  arguments: 'error',
  type: 'error',
  prime: 'error',
  'not-constant': 'error',
  'empty-range': 'error',
  'index-range': 'error',
  'value-range': 'error',
  'non-finite': 'error',
  'probability-range': 'error',
  'distribution-sum': 'error',
  'incomplete-case': 'error',
  'table-row': 'error',
  'assigned-twice': 'error',
  cycle: 'error',
  horizon: 'error',
  discount: 'error',
  stage: 'error',
  'no-action': 'error',
  'no-state': 'error',
  scheme: 'error',
  'impractical-scheme': 'error',
  budget: 'error',
  'unreachable-branch': 'warning',
  'unused-variable': 'warning',
  'unused-action': 'warning',
} as const;

export type Code = keyof typeof RULES;

export interface Edit {
  readonly span: Span;
  readonly text: string;
}

export interface Fix {
  readonly title: string;
  readonly edits: readonly Edit[];
}

export interface Advice {
  readonly message: string;
  readonly span: Span;
  readonly fix?: Fix;
}

export interface Issue extends Advice {
  readonly code: Code;
}

/** Ends the reading of a file at a limit. */
export class LimitError extends TooLargeError {
  readonly span: Span;

  constructor(message: string, span: Span) {
    super(message);
    this.span = span;
  }
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && /call stack/i.test(error.message);
}

export function replacement(span: Span, text: string, title = `Change to ${text}`): Fix {
  return { title, edits: [{ span: { start: span.start, end: span.end }, text }] };
}

/** The edits are in the order of the text, and do not overlap. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  const parts = edits.map((edit, at) => text.slice(edits[at - 1]?.span.end ?? 0, edit.span.start) + edit.text);
  return parts.join('') + text.slice(edits.at(-1)?.span.end ?? 0);
}

/** Collects issues: one for each rule and place, however often a loop passes there, and few for each rule. */
export class Issues {
  hasErrors = false;
  private readonly byCode = new Map<Code, Map<string, Issue>>();
  private readonly overflowed = new Set<Code>();

  /** Whether such an issue would be kept. If not, a costly message need not be written. */
  wants(code: Code, span: Span): boolean {
    const known = this.byCode.get(code);
    if (known?.has(placeOf(span))) return false;
    if (known?.size === LIMITS.findingsPerRule) this.overflowed.add(code);
    return !this.overflowed.has(code);
  }

  add(code: Code, span: Span, message: string, fix?: Fix): void {
    if (!this.wants(code, span)) return;
    this.hasErrors ||= RULES[code] === 'error';
    const issue = { code, span: { start: span.start, end: span.end }, message, fix };
    this.byCode.set(code, (this.byCode.get(code) ?? new Map<string, Issue>()).set(placeOf(span), issue));
  }

  /** In the order of the text. */
  list(): Issue[] {
    const lists = [...this.byCode].map(([code, known]) => {
      const issues = [...known.values()].sort(byPlace);
      if (!this.overflowed.has(code)) return issues;
      const last = issues.pop()!;
      return [...issues, { ...last, message: `${last.message} More findings of this kind are not shown.` }];
    });
    return lists.flat().sort(byPlace);
  }
}

function placeOf({ start, end }: Span): string {
  return `${start}:${end}`;
}

function byPlace(a: Issue, b: Issue): number {
  return a.span.start - b.span.start;
}

export function findingOf({ code, message, span }: Issue): Finding {
  return { severity: RULES[code], code, message, span };
}
