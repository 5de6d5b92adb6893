import { suggestion } from '../../support/names.ts';
import { quote } from '../../support/words.ts';
import { refuse } from '../reading/findings.ts';
import { parseNumber, resemblesNumber } from '../reading/numbers.ts';
import type { Scanner, Token } from '../reading/scanner.ts';

export const STATEMENTS = ['discount', 'values', 'states', 'actions', 'observations', 'start', 'T', 'O', 'R'];

/** What pomdp-solve does not take as a name. */
export const RESERVED = new Set([
  ...STATEMENTS,
  'uniform',
  'identity',
  'reward',
  'cost',
  'include',
  'exclude',
  'reset',
]);

/** Line breaks mean nothing, so a list ends where a word is followed by a colon. */
export function atStatement(scanner: Scanner): boolean {
  const { text, isWord, startsLine } = scanner.token;
  if (!isWord) return scanner.atEnd;
  const next = scanner.peek().text;
  return (
    next === ':' ||
    lacksColon(scanner) ||
    (/^start$/i.test(text) && /^(?:in|ex)clude$/i.test(next)) ||
    (startsLine && /^[a-z]+[=\uff1a]/i.test(text))
  );
}

/** A keyword that opens a line with more on it. `start`, `T`, `O` and `R` are also common names, but not by numbers. */
export function lacksColon(scanner: Scanner): boolean {
  const { text, startsLine } = scanner.token;
  if (!startsLine || !STATEMENTS.includes(text)) return false;
  const next = scanner.peek();
  if (next.startsLine || next.text === ':') return false;
  if (text === 'start') return resemblesNumber(next.text);
  return text.length > 1 || resemblesNumber(scanner.previous.text);
}

/** The words up to the next statement. */
export function takeWords(scanner: Scanner, expected: string): Token[] {
  const words: Token[] = [];
  while (!atStatement(scanner)) words.push(scanner.word(expected));
  if (words.length === 0) refuse('syntax', `Expected ${expected} after this.`, scanner.previous);
  return words;
}

/** After an error. The fields of an entry are followed by colons too, so a statement must also look the part. */
export function skipToStatement(scanner: Scanner): void {
  const isPlausible = ({ text, startsLine }: Token): boolean =>
    STATEMENTS.includes(text)
      ? startsLine || scanner.previous.text !== ':'
      : startsLine && scanner.previous.text !== ':';
  while (!scanner.atEnd && !(isPlausible(scanner.token) && atStatement(scanner))) scanner.take();
}

export function refuseStatement(word: Token, isStatement: boolean): never {
  const hint = suggestion(word.text, STATEMENTS);
  if (isStatement && word.isWord && !/[=\uff1a]/.test(word.text)) {
    const known = ' A .pomdp file has discount, values, states, actions, observations, start, T, O and R.';
    refuse('unknown-statement', `${quote(`${word.text}:`)} is not part of the .pomdp format.${hint || known}`, word);
  }
  if (STATEMENTS.includes(word.text)) refuse('syntax', `Expected ":" after ${quote(word.text)}.`, word);
  refuse('syntax', `Expected a statement such as "states:" or "T:", but found ${quote(word.text)}.`, word);
}

export function atNumber(scanner: Scanner): boolean {
  const first = scanner.token.text.charCodeAt(0);
  return (first >= 48 && first <= 57) || resemblesNumber(scanner.token.text);
}

/** The sign is a token of its own, so `- 5` is a number. */
export function takeNumber(scanner: Scanner): number {
  if (atStatement(scanner)) refuse('syntax', 'Expected a number after this.', scanner.previous);
  const first = scanner.word('a number');
  if (first.text !== '-' && first.text !== '+') return parseNumber(first.text, first);
  return parseNumber(first.text + scanner.word('a number').text, scanner.since(first));
}
