// RDDL has operators of several characters and names that hold "-", which the word scanner of the other formats
// cannot tell apart.

import { LIMITS } from '../../../support/limits.ts';
import { refuseSize } from '../../reading/findings.ts';
import { refuseUnclosedComment, TokenStream, type Word } from '../../reading/token-stream.ts';

const KINDS = ['name', 'variable', 'member', 'number', 'mark'] as const;

interface Token extends Word {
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

export class Tokens extends TokenStream<Token> {
  openBraces = 0;
  /** A range such as `@1 .. @5` is a few tokens that stand for many, so they are counted against a limit. */
  valuesInRanges = 0;
  private readonly text: string;
  private readonly base: number;

  /** Spans count from `base`, so that those of several files can be told apart. */
  constructor(text: string, base: number) {
    super((from) => scan(text, base, from - base), { kind: 'end', text: '', start: base, end: base });
    this.text = text;
    this.base = base;
  }

  override take(): Token {
    const taken = super.take();
    this.openBraces += Number(taken.text === '{') - Number(taken.text === '}');
    return taken;
  }

  override expect(text: string): Token {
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
}

function scan(text: string, base: number, from: number): Token {
  let at = from;
  for (GAP.lastIndex = at; GAP.test(text);) at = GAP.lastIndex;
  const start = base + at;
  if (text.startsWith('/*', at)) refuseUnclosedComment(start);
  // A regular expression that backs up through a word of megabytes would overflow its stack.
  TOKEN.lastIndex = 0;
  const match = TOKEN.exec(text.slice(at, at + 2 * LIMITS.name));
  if (match === null) return { kind: 'end', text: '', start, end: start };
  const kind = KINDS[match.indexOf(match[0], 1) - 1];
  const token = { kind, text: match[0], start, end: start + match[0].length };
  refuseSize('characters in a name', token.text.length, LIMITS.name, token);
  return token;
}
