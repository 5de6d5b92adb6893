import { refuseUnclosedComment, TokenStream, type Word } from './token-stream.ts';

export interface Token extends Word {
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
export class Scanner extends TokenStream<Token> {
  readonly text: string;

  constructor(text: string, punctuation: string) {
    const marks = new Uint8Array(128);
    for (const mark of punctuation) marks[mark.charCodeAt(0)] = 1;
    super((from) => scan(text, marks, from), { start: 0, end: 0, text: '', isWord: false, startsLine: true });
    this.text = text;
  }

  word(expected: string): Token {
    return this.token.isWord ? this.take() : this.unexpected(expected);
  }
}

/** `marks` has a 1 at the code of each punctuation mark. */
function scan(text: string, marks: Uint8Array, from: number): Token {
  let start = from;
  let startsLine = from === 0;
  while (start < text.length) {
    const code = text.charCodeAt(start);
    if (isSpace(code)) {
      startsLine ||= isLineBreak(code);
      start++;
    } else if (opensComment(text, marks, start, code) || (code === SLASH && marks[HASH] === 1)) {
      start = endOfComment(text, start);
    } else break;
  }
  let end = start;
  for (; end < text.length; end++) {
    const code = text.charCodeAt(end);
    if (isSpace(code) || (code < 128 && marks[code] === 1) || opensComment(text, marks, end, code)) break;
  }
  const isWord = end > start;
  if (!isWord && end < text.length) end++;
  return { start, end, text: text.slice(start, end), isWord, startsLine };
}

function opensComment(text: string, marks: Uint8Array, at: number, code: number): boolean {
  if (code === HASH) return marks[code] === 0;
  return code === SLASH && (text[at + 1] === '/' || text[at + 1] === '*');
}

function endOfComment(text: string, start: number): number {
  if (text.startsWith('/*', start)) {
    const close = text.indexOf('*/', start + 2);
    return close < 0 ? refuseUnclosedComment(start) : close + 2;
  }
  let end = start;
  while (end < text.length && !isLineBreak(text.charCodeAt(end))) end++;
  return end;
}
