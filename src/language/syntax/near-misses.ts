// Puts a syntax error into words, with its likely cause where the text is almost right.

import type { Span } from '../../support/finding.ts';
import { isSlipFor, nearestName, RESERVED_WORDS } from '../../support/names.ts';
import { excerpt } from '../../support/words.ts';
import { type Advice, type Issues, replacement } from '../findings.ts';
import { DECLARATION_WORDS, KEYWORDS, STATEMENT_WORDS } from '../keywords.ts';
import { DEFINE_OUTSIDE, habitAt } from './habits.ts';
import { type Lexeme, lexemesIn, nestingOf } from './scanner.ts';
import { reportStrayText } from './stray-text.ts';
import { A_DECLARATION, A_STATEMENT, AN_EXPRESSION } from './syntax-messages.ts';

/** How far from an error its cause is sought. */
const REACH = 200;

const DECIMAL_COMMA = /(?<![\w.])\d+,\d+(?![\d.])/g;

/** For a lexeme that the grammar does not allow where it stands. `form` is said if no cause is found. */
export function reportUnexpected(issues: Issues, text: string, found: Lexeme, expected: string, form?: string): void {
  if (found.kind === 'unknown') return reportStrayText(issues, text, found);
  const line = lineUpTo(text, found);
  const earlier = unfinishedBefore(line, expected);
  if (earlier !== undefined) return issues.add('syntax', earlier.span, earlier.message);
  const lastEnd = text.trimEnd().length;
  const span = found.kind === 'end' ? { start: Math.max(0, lastEnd - 1), end: lastEnd } : found;
  const message = `Expected ${expected}, but ${found.kind === 'end' ? 'the text ends' : `found \`${excerpt(found.text)}\``}.`;
  const plainly = (remark: string | undefined): Advice | undefined => (remark ? { span, message: remark } : undefined);
  const advice =
    decimalComma(text, span) ??
    plainly(habitAt(text, found, REACH)) ??
    wrongCase(line) ??
    misspeltKeyword(line, expected) ??
    wrongSign(text, line, expected) ??
    plainly(expected === A_DECLARATION ? outsideBlock(text, found) : form);
  if (advice === undefined) issues.add('syntax', span, message);
  else issues.add('syntax', advice.span, `${message} ${advice.message}`, advice.fix);
}

function lineUpTo(text: string, last: Lexeme): Lexeme[] {
  const before = /[^\r\n]*$/.exec(text.slice(Math.max(0, last.start - REACH), last.start))![0];
  return [...lexemesIn(text, { start: last.start - before.length, end: last.start }), last];
}

function instead(span: Span, meant: string, message: string): Advice {
  return { span, message, fix: replacement(span, meant) };
}

/** A keyword that starts a line is taken for a name if what came before is unfinished, and the error comes late. */
function unfinishedBefore(line: readonly Lexeme[], expected: string): Advice | undefined {
  const [first, found] = line;
  if (line.length !== 2) return undefined;
  const isDeclaration = DECLARATION_WORDS.includes(first.text);
  if (isDeclaration && expected.includes('`~`')) {
    const message = /^(?:const|def)$/.test(first.text)
      ? `A \`${first.text}\` cannot stand inside a block. Is a \`}\` missing before it? ${DEFINE_OUTSIDE}`
      : `A \`}\` is missing before this \`${first.text}\`, which cannot stand inside a block.`;
    return { span: first, message };
  }
  const isOperand = ['word', 'number', 'string'].includes(found.kind);
  if (!(isDeclaration || STATEMENT_WORDS.includes(first.text)) || !isOperand) return undefined;
  if (expected !== A_DECLARATION && expected !== A_STATEMENT) return undefined;
  return {
    span: first,
    message: `Expected ${AN_EXPRESSION}, but found \`${first.text}\`: the line before is unfinished.`,
  };
}

function outsideBlock(text: string, { start }: Lexeme): string | undefined {
  const isStatement = /^(?:reward\b|cost\b|\S+'\s*[=~])/.test(text.slice(start, start + REACH));
  return isStatement ? 'This line belongs in an action, or in default { ... } for all of them.' : undefined;
}

/** Looks for digits around a comma, in the span or just before it. */
export function decimalComma(text: string, { start, end }: Span): Advice | undefined {
  const from = Math.max(0, start - REACH);
  for (const { 0: found, index } of text.slice(from, Math.min(end, start + REACH) + REACH).matchAll(DECIMAL_COMMA)) {
    const span = { start: from + index, end: from + index + found.length };
    if (span.start > end || span.end < start - 2) continue;
    const meant = found.replace(',', '.');
    const advice = `If ${found} has a decimal comma, write ${meant}.`;
    const mayBeGrouped = /^[1-9]\d{0,2},\d{3}$/.test(found);
    return mayBeGrouped ? { span, message: `${advice} Digits are not grouped.` } : instead(span, meant, advice);
  }
  return undefined;
}

function wrongCase(line: readonly Lexeme[]): Advice | undefined {
  const word = line.find(({ text }, at) => {
    const lower = text.toLowerCase();
    return lower !== text && KEYWORDS.has(lower) && (RESERVED_WORDS.has(lower) || !standsAsName(line, at));
  });
  return (
    word && instead(word, word.text.toLowerCase(), `Keywords are in lower case: write ${word.text.toLowerCase()}.`)
  );
}

/** Names such as State and Cost are common, and are no mistake where a name belongs. */
function standsAsName(line: readonly Lexeme[], at: number): boolean {
  const [before, after] = [line[at - 1]?.text ?? '', line[at + 1]?.text ?? ''];
  if (/^(model|const|def|state|observation|action|scheme)$/.test(before) || (before === ',' && after !== '('))
    return true;
  return /^([,:'~=<>!*/^+)}[\]]=?|=>|then|else|and|or|in)$/.test(after);
}

function misspeltKeyword(line: readonly Lexeme[], expected: string): Advice | undefined {
  const isStatement = expected.includes('`~`');
  const word = line.at(isStatement ? -2 : -1);
  if (word?.kind !== 'word') return undefined;
  const named = expected.match(/(?<=`)[a-z]+(?=`)/g) ?? [];
  const candidates = isStatement ? STATEMENT_WORDS : expected === A_DECLARATION ? DECLARATION_WORDS : named;
  const meant = nearestName(word.text, candidates);
  const isSlip = meant !== undefined && !KEYWORDS.has(word.text) && isSlipFor(word.text, meant);
  return isSlip ? instead(word, meant, `Did you mean ${meant}?`) : undefined;
}

function wrongSign(text: string, line: readonly Lexeme[], expected: string): Advice | undefined {
  const found = line.at(-1)!;
  const pair = { start: line.at(-2)?.start ?? found.start, end: found.end };
  const written = text.slice(pair.start, pair.end);
  if (written === '->') return instead(pair, '=>', 'An arrow is written `=>`.');
  if (written === '<>') return instead(pair, '!=', '"Differs from" is written `!=`.');
  if (written === '**') return instead(pair, '^', 'A power is written with `^`.');
  if (written === "'[" || written === "'(") return earlyPrime(text, line.at(-3), found);
  if (found.text === '=' && /`(then|=>|\))`/.test(expected)) return instead(found, '==', 'To compare, write `==`.');
  if (found.text === '==' && expected.includes('`=`')) return instead(found, '=', 'To give a value, write `=`.');
  if (isComparison(found) && line.slice(0, -1).some(isComparison)) {
    return { span: found, message: 'Comparisons do not chain: join them with and.' };
  }
  const followsName =
    expected === AN_EXPRESSION && /^[,:}]$/.test(found.text) && /^[{,]$/.test(line.at(-3)?.text ?? '');
  const word = followsName ? line.at(-2)! : found;
  const isUsedAsName = followsName || /^\s*[,:=[{}]/.test(text.slice(found.end, found.end + REACH));
  const wantsName = followsName || /a (name|value|variable)/.test(expected);
  if (!RESERVED_WORDS.has(word.text) || !isUsedAsName || !wantsName) return undefined;
  return instead(word, `"${word.text}"`, 'To use this keyword as a name, put it in double quotes.');
}

/** `Up'[i]` or `f'(i)`, from the name and the opening bracket. */
function earlyPrime(text: string, name: Lexeme | undefined, opening: Lexeme): Advice {
  const [part, example] = opening.text === '[' ? ['index', "Up[i]'"] : ['arguments', "f(i)'"];
  const lexemes = lexemesIn(text, { start: opening.start, end: Math.min(text.length, opening.end + REACH) });
  let depth = 0;
  const closing = [...lexemes].find((lexeme) => (depth += nestingOf(lexeme)) === 0);
  if (name === undefined || !['word', 'string'].includes(name.kind) || closing === undefined) {
    return { span: opening, message: `The prime comes after the ${part}, as in ${example}.` };
  }
  const meant = `${name.text}${text.slice(opening.start, closing.end)}'`;
  const span = { start: name.start, end: closing.end };
  return instead(span, meant, `The prime comes after the ${part}: write ${excerpt(meant)}.`);
}

function isComparison({ text }: Lexeme): boolean {
  return /^([<>]=?|[=!]=)$/.test(text);
}
