import { TooLargeError } from '../support/errors.ts';
import { type Finding, FindingList, type Span } from '../support/finding.ts';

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
  condition: 'error',
  'no-action': 'error',
  'no-state': 'error',
  scheme: 'error',
  'impractical-scheme': 'error',
  budget: 'error',
  'unreachable-branch': 'warning',
  'impossible-comparison': 'warning',
  'visible-in-scheme': 'warning',
  'unused-variable': 'warning',
  'unused-action': 'warning',
} as const;

export type Code = keyof typeof RULES;

export interface Edit {
  readonly span: Span;
  readonly text: string;
}

/** What the editor offers as a quick fix. */
export interface Fix {
  readonly title: string;
  readonly edits: readonly Edit[];
}

/** What to say about a place, before it is known under which rule. */
export interface Advice {
  readonly message: string;
  readonly span: Span;
  readonly fix?: Fix;
}

/** A finding with its quick fix. Only the editor sees the fix. */
export type Issue = Finding & Advice;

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

/** Collects issues: one for each rule and place, however often a loop passes there. */
export class Issues extends FindingList<Issue> {
  private readonly places = new Set<string>();

  get hasErrors(): boolean {
    return this.errorCount > 0;
  }

  /** Whether such an issue would be shown. If not, it is counted here, and a costly message need not be written. */
  wants(code: Code, span: Span): boolean {
    if (this.isFull(code)) this.add(code, span, '');
    return !this.isFull(code) && !this.places.has(placeOf(code, span));
  }

  add(code: Code, span: Span, message: string, fix?: Fix): void {
    if (this.places.has(placeOf(code, span))) return;
    this.places.add(placeOf(code, span));
    this.record({ severity: RULES[code], code, message, span, fix });
  }
}

function placeOf(code: Code, { start, end }: Span): string {
  return `${code}:${start}:${end}`;
}

export function findingOf({ severity, code, message, span }: Issue): Finding {
  return { severity, code, message, span };
}
