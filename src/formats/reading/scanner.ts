import type { Span } from '../../support/finding.ts';
import { quote } from '../../support/words.ts';
import { refuse } from './findings.ts';

export interface Token extends Span {
  /** Empty at the end of the file. */
  readonly text: string;
  readonly isWord: boolean;
  readonly startsLine: boolean;
}

/** Besides ASCII: the spaces that word processors and web pages leave, and a stray byte-order mark. */
const OTHER_SPACE = /[\s\u0085\u200b\u2060]/;
const DOS_END_OF_FILE = 0x1a;
const HASH = 0x23;
const SLASH = 0x2f;

function isSpace(code: number): boolean {
  if (code > 126) return OTHER_SPACE.test(String.fromCharCode(code));
  return code === 32 || (code >= 9 && code <= 13) || code === DOS_END_OF_FILE;
}

function isLineBreak(code: number): boolean {
  return code === 10 || code === 13;
}

/**
 * Splits text into words and punctuation marks. `//` and `/*` open comments, and so does `#`. Where `#` is a mark, as in
 * SPUDD, a lone `/` does instead, though not within a word: `1/2` must not be read as 1.
 */
export class Scanner {
  token: Token;
  previous: Token = { start: 0, end: 0, text: '', isWord: false, startsLine: true };
  readonly text: string;
  private readonly marks = new Uint8Array(128);
  private following: Token | null = null;

  constructor(text: string, marks: string) {
    this.text = text;
    for (const mark of marks) this.marks[mark.charCodeAt(0)] = 1;
    this.token = this.scan(0);
  }

  get atEnd(): boolean {
    return this.token.text === '';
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
    if (this.token.text !== text) return false;
    this.take();
    return true;
  }

  expect(text: string): Token {
    return this.token.text === text ? this.take() : this.unexpected(`"${text}"`);
  }

  word(expected: string): Token {
    return this.token.isWord ? this.take() : this.unexpected(expected);
  }

  unexpected(expected: string): never {
    if (this.atEnd) refuse('syntax', `Expected ${expected}, but the file ends here.`, this.previous);
    refuse('syntax', `Expected ${expected}, but found ${quote(this.token.text)}.`, this.token);
  }

  /** From the start of a span to the end of the last token taken. */
  since(first: Span): Span {
    return { start: first.start, end: Math.max(first.end, this.previous.end) };
  }

  private scan(from: number): Token {
    const { text, marks } = this;
    let start = from;
    let startsLine = from === 0;
    while (start < text.length) {
      const code = text.charCodeAt(start);
      if (isSpace(code)) {
        startsLine ||= isLineBreak(code);
        start++;
      } else if (this.opensComment(start, code) || (code === SLASH && marks[HASH] === 1))
        start = this.endOfComment(start);
      else break;
    }
    let end = start;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (isSpace(code) || (code < 128 && marks[code] === 1) || this.opensComment(end, code)) break;
    }
    const isWord = end > start;
    if (!isWord && end < text.length) end++;
    return { start, end, text: text.slice(start, end), isWord, startsLine };
  }

  private opensComment(at: number, code: number): boolean {
    if (code === HASH) return this.marks[code] === 0;
    return code === SLASH && (this.text[at + 1] === '/' || this.text[at + 1] === '*');
  }

  private endOfComment(start: number): number {
    const { text } = this;
    if (text.startsWith('/*', start)) {
      const close = text.indexOf('*/', start + 2);
      if (close < 0) refuse('unclosed-comment', 'This comment is never closed by "*/".', { start, end: start + 2 });
      return close + 2;
    }
    let end = start;
    while (end < text.length && !isLineBreak(text.charCodeAt(end))) end++;
    return end;
  }
}
