import type { Span } from '../../support/finding.ts';
import { quote } from '../../support/words.ts';
import { refuse } from './findings.ts';

/** A stretch of a file, with its text. */
export interface Word extends Span {
  readonly text: string;
}

/** What word processors put in the place of a minus or a prime. */
const TYPOGRAPHIC_SIGN = /^[\u2010-\u2015\u2212\u2018\u2019]$/;

/** A parser's place among the tokens of a file. The token at the end of the file has no text. */
export class TokenStream<Token extends Word> {
  token: Token;
  previous: Token;
  private readonly scan: (from: number) => Token;
  private following: Token | null = null;

  /** `scan` gives the first token at or after an offset. `opening` is an empty token where the text starts. */
  constructor(scan: (from: number) => Token, opening: Token) {
    this.scan = scan;
    this.previous = opening;
    this.token = scan(opening.end);
  }

  get atEnd(): boolean {
    return this.token.text === '';
  }

  at(text: string): boolean {
    return this.token.text === text;
  }

  /** The token after the current one. */
  peek(): Token {
    return (this.following ??= this.scan(this.token.end));
  }

  take(): Token {
    const next = this.peek();
    this.previous = this.token;
    this.token = next;
    this.following = null;
    return this.previous;
  }

  accept(text: string): boolean {
    if (!this.at(text)) return false;
    this.take();
    return true;
  }

  expect(text: string): Token {
    return this.at(text) ? this.take() : this.unexpected(`"${text}"`);
  }

  unexpected(expected: string, span: Span = this.token): never {
    if (this.atEnd) refuse('syntax', `Expected ${expected}, but the file ends here.`, this.previous);
    const advice = TYPOGRAPHIC_SIGN.test(this.token.text) ? ` Write a plain - or ' instead.` : '';
    refuse('syntax', `Expected ${expected}, but found ${quote(this.token.text)}.${advice}`, span);
  }

  /** From the start of a span to the end of the last token taken. */
  since(first: Span): Span {
    return { start: first.start, end: Math.max(first.end, this.previous.end) };
  }
}

export function refuseUnclosedComment(start: number): never {
  refuse('unclosed-comment', 'This comment is never closed by "*/".', { start, end: start + 2 });
}
