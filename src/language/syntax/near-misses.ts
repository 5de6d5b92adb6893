// Names the cause when text is almost right: pasted from a paper, or written by the habits of another language.

import type { Span } from '../../support/finding.ts';
import { RESERVED_WORDS } from '../../support/names.ts';
import { type Fix, type Issues, replacement } from '../findings.ts';
import { KEYWORDS } from '../keywords.ts';
import { excerpt } from '../words.ts';
import { type Lexeme, lexemesIn } from './scanner.ts';

const LOOKALIKES: readonly { signs: readonly string[]; called: string; text: string }[] = [
  { signs: [...'−–—‐‑‒'], called: 'a typographic minus or dash', text: '-' },
  { signs: [...'′’‘´`‵'], called: 'a typographic prime', text: "'" },
  { signs: [...'“”„«»'], called: 'a typographic quotation mark', text: '"' },
  { signs: [...'×·⋅∗'], called: 'a typographic multiplication sign', text: '*' },
  { signs: [...'÷⁄∕'], called: 'a typographic division sign', text: '/' },
  { signs: [...'∼˜'], called: 'a typographic tilde', text: '~' },
  { signs: ['≤'], called: 'a typographic comparison', text: '<=' },
  { signs: ['≥'], called: 'a typographic comparison', text: '>=' },
  { signs: ['≠'], called: 'a typographic comparison', text: '!=' },
  { signs: [...'⇒→'], called: 'a typographic arrow', text: '=>' },
  { signs: [...'…‥'], called: 'a typographic ellipsis', text: '..' },
  { signs: ['&&', '&', '∧'], called: 'not an operator here', text: ' and ' },
  { signs: ['||', '|', '∨'], called: 'not an operator here', text: ' or ' },
  { signs: ['!', '¬'], called: 'not an operator here', text: 'not ' },
];

/** How far back from an error its cause is sought, within the line. */
const REACH = 200;

interface Advice {
  readonly message: string;
  readonly span: Span;
  readonly fix?: Fix;
}

/** For text that is no part of the language. */
export function reportUnknownText(issues: Issues, { text, start, end }: Lexeme): void {
  const { message, span, fix } = adviceOnText(text, { start, end });
  issues.add('syntax', span, message, fix);
}

function adviceOnText(text: string, span: Span): Advice {
  const opening = (length: number): Span => ({ start: span.start, end: span.start + length });
  if (text.startsWith('/*')) return { span: opening(2), message: 'This comment is never closed with `*/`.' };
  if (text.startsWith('"')) return { span, message: 'This quoted name is not closed on its line.' };
  if (text.startsWith('#')) {
    return { span: opening(1), message: 'A comment starts with `//`, not `#`.', fix: replacement(opening(1), '//') };
  }
  if (text === ';') return { span, message: 'Lines need no `;`.', fix: replacement(span, '', 'Remove it') };
  if (text === '%') return { span, message: '`%` is not an operator here. Write mod(a, b), or 0.05 for 5%.' };
  const plain = text.normalize('NFKC');
  const lookalike =
    LOOKALIKES.find(({ signs }) => signs.includes(text)) ??
    (plain !== text && /^[!-~]$/.test(plain) ? { called: 'a typographic form', text: plain } : undefined);
  if (lookalike !== undefined) {
    const meant = lookalike.text.trim();
    const fix = replacement(span, lookalike.text, `Change to ${meant}`);
    return { span, message: `\`${text}\` is ${lookalike.called}. Write \`${meant}\`.`, fix };
  }
  const code = `U+${text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
  const shown = /[\p{C}\p{M}]/u.test(text) ? code : `\`${text}\` (${code})`;
  return { span, message: `The character ${shown} can stand only in a comment or in a name in double quotes.` };
}

/** For a lexeme that the grammar does not allow where it stands. */
export function reportUnexpected(issues: Issues, text: string, found: Lexeme, expected: string): void {
  if (found.kind === 'unknown') return reportUnknownText(issues, found);
  const lastEnd = text.trimEnd().length;
  const span = found.kind === 'end' ? { start: Math.max(0, lastEnd - 1), end: lastEnd } : spanOfLexeme(found);
  const what = found.kind === 'end' ? 'the text ends' : `found \`${excerpt(found.text)}\``;
  const message = `Expected ${expected}, but ${what}.`;
  const line = lineUpTo(text, found);
  const advice = decimalComma(text, span) ?? wrongCase(line) ?? wrongSign(text, line, expected);
  if (advice === undefined) issues.add('syntax', span, message);
  else issues.add('syntax', advice.span, `${message} ${advice.message}`, advice.fix);
}

function spanOfLexeme({ start, end }: Lexeme): Span {
  return { start, end };
}

function lineUpTo(text: string, last: Lexeme): Lexeme[] {
  const before = /[^\r\n]*$/.exec(text.slice(Math.max(0, last.start - REACH), last.start))![0];
  return [...lexemesIn(text, { start: last.start - before.length, end: last.start }), last];
}

/** Looks for digits around a comma, in the span or just before it. */
export function decimalComma(text: string, { start, end }: Span): Advice | undefined {
  const from = Math.max(0, start - REACH);
  for (const { 0: found, index } of text.slice(from, Math.min(end, start + REACH) + REACH).matchAll(DECIMAL_COMMA)) {
    const span = { start: from + index, end: from + index + found.length };
    if (span.start > end || span.end < start - 2) continue;
    const meant = found.replace(',', '.');
    return { span, message: `If ${found} has a decimal comma, write ${meant}.`, fix: replacement(span, meant) };
  }
  return undefined;
}

const DECIMAL_COMMA = /(?<![\w.])\d+,\d+(?![\d.])/g;

function wrongCase(line: readonly Lexeme[]): Advice | undefined {
  const suspects = line.filter(({ text }) => !KEYWORDS.has(text) && KEYWORDS.has(text.toLowerCase()));
  // Names such as State and Cost are common, so a word counts only if it is rarely a name, or is in a keyword's place.
  const word = suspects.find(
    (lexeme) => RESERVED_WORDS.has(lexeme.text.toLowerCase()) || !isUsedAsName(line, line.indexOf(lexeme)),
  );
  if (word === undefined) return undefined;
  const [span, meant] = [spanOfLexeme(word), word.text.toLowerCase()];
  return { span, message: `Keywords are in lower case: write ${meant}.`, fix: replacement(span, meant) };
}

function isUsedAsName(line: readonly Lexeme[], at: number): boolean {
  const next = line[at + 1];
  return next !== undefined && next.kind === 'sign' && !['(', '{', '-'].includes(next.text);
}

function wrongSign(text: string, line: readonly Lexeme[], expected: string): Advice | undefined {
  const found = line.at(-1)!;
  const previous = line.at(-2);
  const span = spanOfLexeme(found);
  const pair = { start: previous?.start ?? found.start, end: found.end };
  const written = text.slice(pair.start, pair.end);
  const instead = (place: Span, meant: string, message: string): Advice => ({
    span: place,
    message,
    fix: replacement(place, meant),
  });
  if (written === '->') return instead(pair, '=>', 'An arrow is written `=>`.');
  if (written === '<>') return instead(pair, '!=', '"Differs from" is written `!=`.');
  if (written === '**') return instead(pair, '^', 'A power is written with `^`.');
  if (written === "'[") return { span, message: "The prime comes after the index, as in Up[i]'." };
  if (found.text === '=' && /`(then|=>|\))`/.test(expected)) return instead(span, '==', 'To compare, write `==`.');
  if (found.text === '==' && expected.includes('`=`')) return instead(span, '=', 'To give a value, write `=`.');
  if (RESERVED_WORDS.has(found.text) && /^a (name|value|variable)/.test(expected)) {
    return instead(span, `"${found.text}"`, 'To use this keyword as a name, put it in double quotes.');
  }
  return undefined;
}
