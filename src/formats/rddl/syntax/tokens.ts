// RDDL has operators of several characters and names that hold "-", which the word scanner of the other formats
// cannot tell apart.

import type { Span } from '../../../support/finding.ts';
import { LIMITS } from '../../../support/limits.ts';
import { quote } from '../../../support/words.ts';
import { refuse, refuseSize } from '../../reading/findings.ts';
import type { Name } from './tree.ts';

const KINDS = ['name', 'variable', 'member', 'number', 'mark'] as const;

export interface Token extends Name {
  readonly kind: (typeof KINDS)[number] | 'end';
}

/** With the spaces that word processors leave, and the end-of-file mark of DOS. */
// oxlint-disable-next-line no-control-regex
const GAP = /[\s\u0085\u200b\u2060\x1a]+|\/\/[^\r\n]*|\/\*[^]*?\*\//y;
const TAIL = String.raw`[\p{L}\p{M}\d_-]*[\p{L}\p{M}\d]`;
/** One group for each of KINDS. */
const TOKEN = new RegExp(
  String.raw`(\p{L}(?:${TAIL})?)|(\?${TAIL})|(@${TAIL})|((?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][+-]?\d+)?)|(<=>|=>|[~=<>]=|\.\.|[^])`,
  'uy',
);

export class Tokens {
  token: Token;
  previous: Name;
  openBraces = 0;
  /** A range such as `@1 .. @5` is a few tokens that stand for many, so they are counted against a limit. */
  valuesInRanges = 0;
  private readonly text: string;
  private readonly base: number;

  /** Spans count from `base`, so that those of several files can be told apart. */
  constructor(text: string, base: number) {
    this.text = text;
    this.base = base;
    this.previous = { text: '', start: base, end: base };
    this.token = this.scan(0);
  }

  get atEnd(): boolean {
    return this.token.kind === 'end';
  }

  at(text: string): boolean {
    return this.token.text === text;
  }

  peek(): Token {
    return this.scan(this.token.end - this.base);
  }

  take(): Token {
    const taken = this.token;
    this.token = this.peek();
    this.previous = taken;
    this.openBraces += Number(taken.text === '{') - Number(taken.text === '}');
    return taken;
  }

  accept(text: string): boolean {
    if (!this.at(text)) return false;
    this.take();
    return true;
  }

  expect(text: string): Token {
    if (this.at(text)) return this.take();
    // What follows a forgotten semicolon is often lines away, and innocent.
    const gap = this.text.slice(this.previous.end - this.base, this.token.start - this.base);
    return this.unexpected(`"${text}"`, text === ';' && /[\r\n]/.test(gap) ? this.previous : this.token);
  }

  expectKind(kind: Token['kind'], expected: string): Token {
    return this.token.kind === kind ? this.take() : this.unexpected(expected);
  }

  /** One or more items between commas. */
  list<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.accept(',')) items.push(item());
    return items;
  }

  enclosed<Item>(open: string, inside: () => Item, close: string): Item {
    this.expect(open);
    const item = inside();
    this.expect(close);
    return item;
  }

  unexpected(expected: string, span: Span = this.token): never {
    if (this.atEnd) refuse('syntax', `Expected ${expected}, but the file ends here.`, this.previous);
    const advice = /^[\u2010-\u2015\u2212\u2018\u2019]$/.test(this.token.text) ? ` Write a plain - or ' instead.` : '';
    refuse('syntax', `Expected ${expected}, but found ${quote(this.token.text)}.${advice}`, span);
  }

  /** From the start of a span to the end of the last token taken. */
  since({ start }: Span): Span {
    return { start, end: this.previous.end };
  }

  private scan(from: number): Token {
    const { text, base } = this;
    let at = from;
    for (GAP.lastIndex = at; GAP.test(text);) at = GAP.lastIndex;
    const start = base + at;
    if (text.startsWith('/*', at)) {
      refuse('unclosed-comment', 'This comment is never closed by "*/".', { start, end: start + 2 });
    }
    // A regular expression that backs up through a word of megabytes would overflow its stack.
    TOKEN.lastIndex = 0;
    const match = TOKEN.exec(text.slice(at, at + 2 * LIMITS.name));
    if (match === null) return { kind: 'end', text: '', start, end: start };
    const kind = KINDS[match.indexOf(match[0], 1) - 1];
    const token = { kind, text: match[0], start, end: start + match[0].length };
    refuseSize('characters in a name', token.text.length, LIMITS.name, token);
    return token;
  }
}
