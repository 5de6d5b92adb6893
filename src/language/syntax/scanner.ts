import type { Span } from '../../support/finding.ts';
import { LIMITS } from '../../support/limits.ts';
import { FpomdpTerminals } from '../generated/ast.ts';

type LexemeKind = 'word' | 'number' | 'string' | 'sign' | 'comment' | 'unknown' | 'end';

export interface Lexeme extends Span {
  readonly kind: LexemeKind;
  readonly text: string;
}

function sticky(pattern: RegExp): RegExp {
  return new RegExp(pattern, `${pattern.flags}y`);
}

const SPACE = sticky(FpomdpTerminals.WS);

const PATTERNS: readonly { kind: LexemeKind; pattern: RegExp }[] = [
  { kind: 'sign', pattern: /\.\.|=>|[=!<>]=|[,:{}[\]()'~=<>+*^-]|\/(?![/*])/y },
  { kind: 'number', pattern: sticky(FpomdpTerminals.NUMBER) },
  { kind: 'word', pattern: sticky(FpomdpTerminals.ID) },
  { kind: 'string', pattern: sticky(FpomdpTerminals.STRING) },
  { kind: 'comment', pattern: sticky(FpomdpTerminals.SL_COMMENT) },
  { kind: 'comment', pattern: sticky(FpomdpTerminals.ML_COMMENT) },
  // A comment or a name that is never closed takes all that it would have held, so nothing is scanned twice.
  { kind: 'unknown', pattern: /\/\*[^]*|["#][^\r\n]*|&&|\|\||[\ud800-\udbff][\udc00-\udfff]|[^]/y },
];

/** The first lexeme at or after the offset. */
export function lexemeAt(text: string, offset: number): Lexeme {
  SPACE.lastIndex = offset;
  const start = SPACE.test(text) ? SPACE.lastIndex : offset;
  for (const { kind, pattern } of PATTERNS) {
    pattern.lastIndex = start;
    if (!pattern.test(text)) continue;
    const end = pattern.lastIndex;
    const isOverlong = kind === 'word' && end - start >= LIMITS.name;
    return { kind: isOverlong ? 'unknown' : kind, text: text.slice(start, end), start, end };
  }
  return { kind: 'end', text: '', start: text.length, end: text.length };
}

/** The lexemes that start within the span, comments included. */
export function* lexemesIn(text: string, { start, end }: Span = { start: 0, end: text.length }): Generator<Lexeme> {
  for (let lexeme = lexemeAt(text, start); lexeme.start < end; lexeme = lexemeAt(text, lexeme.end)) yield lexeme;
}

/** 1 for an opening bracket of any kind, -1 for a closing one, and otherwise 0. */
export function nestingOf({ kind, text }: Lexeme): number {
  return kind === 'sign' ? Number('([{'.includes(text)) - Number(')]}'.includes(text)) : 0;
}

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r' };

/** The name that a word or a quoted name stands for. Accents mean the same whether composed or not. */
export function nameOf(text: string): string {
  const name = text.startsWith('"') ? text.slice(1, -1).replace(/\\(.)/gs, (_, sign) => ESCAPES[sign] ?? sign) : text;
  return name.normalize();
}
