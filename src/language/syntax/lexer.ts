// Stands in for Chevrotain's lexer, which cannot stop at a limit, take a table's rows as one token, or use its fast
// path with names in any script.

import { DefaultTokenBuilder, type Grammar, type Lexer, type LexerResult } from 'langium';
import { LIMITS } from '../../support/limits.ts';
import { RESERVED_WORDS } from '../../support/names.ts';
import { grouped } from '../../support/words.ts';
import { AGGREGATES } from '../builtins.ts';
import { LimitError } from '../findings.ts';
import { type Lexeme, lexemeAt, lexemesIn } from './scanner.ts';

export type Token = LexerResult['tokens'][number];
export type TokenType = Token['tokenType'];

const TERMINALS: Partial<Record<Lexeme['kind'], string>> = { word: 'ID', number: 'NUMBER', string: 'STRING' };

function isWord({ name }: TokenType): boolean {
  return /^[a-z]+$/.test(name);
}

export function createLexer(grammar: Grammar): Lexer {
  const types = new Map((new DefaultTokenBuilder().buildTokens(grammar) as TokenType[]).map((t) => [t.name, t]));
  const keywords = new Map([...types].filter(([, type]) => typeof type.PATTERN === 'string'));
  for (const type of keywords.values()) {
    if (isWord(type) && !RESERVED_WORDS.has(type.name)) type.CATEGORIES = [types.get('ID')!];
  }
  const typeOf = (text: string, lexeme: Lexeme, isRows: boolean): TokenType => {
    if (isRows) return types.get('ROWS')!;
    const isName = AGGREGATES.includes(lexeme.text) && !opensLoop(text, lexeme.end);
    return (isName ? undefined : keywords.get(lexeme.text)) ?? types.get(TERMINALS[lexeme.kind]!)!;
  };
  return { definition: Object.fromEntries(types), tokenize: (text) => tokenize(text, typeOf) };
}

/** An aggregate's word is a keyword in `max(i in 1..N: ...)`, and a name in `max(i, 1)`. */
function opensLoop(text: string, offset: number): boolean {
  const following: Lexeme[] = [];
  for (const lexeme of lexemesIn(text, { start: offset, end: text.length })) {
    if (lexeme.kind !== 'comment' && following.push(lexeme) === 3) break;
  }
  return following[0]?.text === '(' && following[2]?.text === 'in';
}

/** Comments are left out: the tools that need them scan the text. */
function tokenize(text: string, typeOf: (text: string, lexeme: Lexeme, isRows: boolean) => TokenType): LexerResult {
  const result: LexerResult = { tokens: [], hidden: [], errors: [] };
  const positionAt = positionFinder(text);
  const opensRows = rowsDetector();
  let count = 0;
  for (let lexeme = lexemeAt(text, 0); lexeme.kind !== 'end'; lexeme = lexemeAt(text, lexeme.end)) {
    if (++count > LIMITS.tokens) throw new LimitError(TOO_MANY_TOKENS, { start: lexeme.start, end: lexeme.end });
    if (lexeme.kind === 'comment') continue;
    const isRows = opensRows(lexeme.text);
    if (isRows) lexeme = rowsFrom(text, lexeme);
    const { line, column } = positionAt(lexeme.start);
    if (lexeme.kind === 'unknown') {
      result.errors.push({ offset: lexeme.start, length: lexeme.text.length, line, column, message: lexeme.text });
      continue;
    }
    const last = positionAt(lexeme.end - 1);
    const tokenType = typeOf(text, lexeme, isRows);
    result.tokens.push({
      image: lexeme.text,
      startOffset: lexeme.start,
      endOffset: lexeme.end - 1,
      startLine: line,
      endLine: last.line,
      startColumn: column,
      endColumn: last.column,
      tokenType,
      tokenTypeIdx: tokenType.tokenTypeIdx!,
    });
  }
  return result;
}

const TOO_MANY_TOKENS =
  `The file passes the limit of ${grouped(LIMITS.tokens)} names, numbers and signs outside tables. ` +
  'Write long lists of numbers as a table, and what repeats as a loop.';

/** Fed each lexeme in turn, it recognises the brace in `table (...) {`. */
function rowsDetector(): (text: string) => boolean {
  let previous = '';
  let depth = 0;
  let closed = false;
  return (text) => {
    const opens = closed && text === '{';
    closed = depth === 1 && text === ')';
    if (text === '(' && (depth > 0 || previous === 'table')) depth++;
    else if (text === ')' && depth > 0) depth--;
    previous = text;
    return opens;
  };
}

/** From the opening brace to the one that closes it, or to the end of the text. */
function rowsFrom(text: string, brace: Lexeme): Lexeme {
  const landmark = /[{}"/]/g;
  let end = brace.end;
  for (let depth = 1; depth > 0 && end < text.length;) {
    landmark.lastIndex = end;
    const lexeme = lexemeAt(text, landmark.test(text) ? landmark.lastIndex - 1 : text.length);
    if (lexeme.text === '{') depth++;
    else if (lexeme.text === '}') depth--;
    end = lexeme.end;
  }
  return { ...brace, text: text.slice(brace.start, end), end };
}

/** For ascending offsets. Lines and columns count from 1. */
function positionFinder(text: string): (offset: number) => { line: number; column: number } {
  const lineBreak = /\r\n?|\n/g;
  const nextLineStart = (): number => (lineBreak.test(text) ? lineBreak.lastIndex : Infinity);
  let line = 1;
  let start = 0;
  let next = nextLineStart();
  return (offset) => {
    for (; next <= offset; line++) [start, next] = [next, nextLineStart()];
    return { line, column: offset - start + 1 };
  };
}
