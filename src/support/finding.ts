import { LIMITS } from './limits.ts';
import { lookUpOrMake } from './memo.ts';
import { grouped } from './words.ts';

/** A stretch of source text, as offsets in UTF-16 code units. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface SourceFile {
  readonly path: string;
  readonly text: string;
}

/** What a reader has to say about one place in a file. */
export interface Finding {
  readonly severity: 'error' | 'warning' | 'information';
  /** A stable name for the rule, such as `distribution-sum`. */
  readonly code: string;
  /** Plain text, in the file's own names. */
  readonly message: string;
  readonly span: Span;
  /** Where the span lies, if not in the file that was read. */
  readonly file?: SourceFile;
}

/** Keeps the first few findings of each rule, and counts the rest. */
export class FindingList<Item extends Finding = Finding> {
  errorCount = 0;
  private readonly rules = new Map<string, { readonly kept: Item[]; omitted: number }>();

  /** Whether the rule's next finding would only be counted, so that a costly message need not be composed. */
  isFull(code: string): boolean {
    return this.rules.get(code)?.kept.length === LIMITS.findingsPerRule;
  }

  /** In the order of the text. */
  list(): Item[] {
    const byPlace = (a: Item, b: Item): number => a.span.start - b.span.start;
    const lists = [...this.rules.values()].map(({ kept, omitted }) => {
      const items = kept.toSorted(byPlace);
      if (omitted === 0) return items;
      const last = items.pop()!;
      return [...items, { ...last, message: `${last.message} (${grouped(omitted)} more like this not shown.)` }];
    });
    return lists.flat().sort(byPlace);
  }

  protected record(item: Item): void {
    const { severity, code, span } = item;
    if (severity === 'error') this.errorCount++;
    const rule = lookUpOrMake(this.rules, code, () => ({ kept: [], omitted: 0 }));
    if (this.isFull(code)) rule.omitted++;
    // A span may be a whole token, which a finding must not keep alive.
    else rule.kept.push({ ...item, span: { start: span.start, end: span.end } });
  }
}

/** From 1. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = 0; at < offset; at++) {
    const code = text.charCodeAt(at);
    if (code === 10 || (code === 13 && text.charCodeAt(at + 1) !== 10)) line++;
  }
  return line;
}
