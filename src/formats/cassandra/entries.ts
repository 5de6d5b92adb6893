import type { Span } from '../../support/finding.ts';
import { suggestion } from '../../support/names.ts';
import { counted, quote } from '../../support/words.ts';
import type { DeclaredAxis } from '../reading/axis.ts';
import { refuse } from '../reading/findings.ts';
import { ANY, EACH, type Entry } from '../reading/overlay.ts';
import type { Scanner, Token } from '../reading/scanner.ts';
import { type Axes, itemIndex } from './header.ts';
import { atNumber, atStatement, takeNumber } from './statements.ts';

export type TableName = 'T' | 'O' | 'R';

export function fieldsOf(table: TableName, { action, state, next, observation }: Axes): DeclaredAxis[] {
  if (table === 'T') return [action, state, next];
  if (table === 'O') return [action, next, observation!];
  return observation === null ? [action, state, next] : [action, state, next, observation];
}

/** What follows `T:`, `O:` or `R:`. Fields that are left out make the data a row or a matrix. */
export function readEntry(scanner: Scanner, keyword: Token, axes: Axes, start: () => readonly number[]): Entry {
  const table = keyword.text as TableName;
  if (table === 'O' && axes.observation === null) {
    refuse('missing-header', '"O:" needs an "observations:" line before it. Without one, the file is an MDP.', keyword);
  }
  const fields = fieldsOf(table, axes);
  const pattern = fields.map(() => EACH);
  let given = 0;
  do {
    if (given === fields.length) {
      const mdp = table === 'R' && axes.observation === null ? ', as the file has no "observations:" line' : '';
      const hint = atNumber(scanner) && scanner.peek().startsLine ? ' No ":" comes before the number.' : '';
      refuse('syntax', `Too many fields: the form is ${formOf(table, fields)}${mdp}.${hint}`, scanner.previous);
    }
    const items = fields[given];
    pattern[given++] = scanner.accept('*') ? ANY : itemIndex(items, scanner.word(`the ${items.name}`), axes);
  } while (scanner.accept(':'));
  const open = fields.slice(given);
  if (open.length > 2)
    refuse('syntax', `Too few fields: the form is ${formOf(table, fields)}.`, scanner.since(keyword));

  if (atNumber(scanner) || atStatement(scanner)) return readNumbers(scanner, keyword, pattern, open);
  const word = scanner.word('a number');
  const span = scanner.since(keyword);
  if (word.text === 'uniform' && table !== 'R' && open.length > 0) {
    return { ...span, pattern: pattern.fill(ANY, given), data: 1 / open.at(-1)!.values.length };
  }
  if (word.text === 'identity' && table === 'T' && open.length === 2) return { ...span, pattern, data: 'identity' };
  if (word.text === 'reset' && table === 'T' && open.length === 1) return { ...span, pattern, data: start() };
  return refuseWord(word, open);
}

function formOf(table: TableName, fields: readonly DeclaredAxis[]): string {
  return `"${table}: ${fields.map(({ name }) => name).join(' : ')}"`;
}

const PLACES_OF_WORDS = new Map([
  ['uniform', 'a row or a matrix of T or O'],
  ['identity', 'a whole matrix of T, as in "T: action identity"'],
  ['reset', 'a row of T, as in "T: action : state reset"'],
]);

function refuseWord(word: Token, open: readonly DeclaredAxis[]): never {
  const place = PLACES_OF_WORDS.get(word.text);
  if (place !== undefined) refuse('syntax', `${quote(word.text)} can only stand for ${place}.`, word);
  const hint = open[0]?.indices.has(word.text)
    ? ' Is a ":" missing before it?'
    : suggestion(word.text, [...PLACES_OF_WORDS.keys()]);
  refuse('number', `Expected a number, but found ${quote(word.text)}.${hint}`, word);
}

function readNumbers(scanner: Scanner, keyword: Token, pattern: number[], open: readonly DeclaredAxis[]): Entry {
  const head = scanner.since(keyword);
  const width = open.at(-1)?.values.length ?? 1;
  const data: number[] = [];
  const rows: Span[] = [];
  const lines: (Span & { first: number })[] = [];
  let rowStart = scanner.token;
  while (atNumber(scanner)) {
    const { token } = scanner;
    if (data.length % width === 0) rowStart = token;
    if (open.length === 2 && (token.startsLine || data.length === 0)) lines.push({ ...token, first: data.length });
    data.push(takeNumber(scanner));
    if (open.length === 2 && data.length % width === 0) rows.push(scanner.since(rowStart));
  }
  const { start, end } = scanner.since(keyword);
  if (data.length !== open.reduce((count, { values }) => count * values.length, 1)) {
    if (!atStatement(scanner)) refuseWord(scanner.token, []);
    const uneven = lines.find(({ first }, at) => (lines[at + 1]?.first ?? data.length) - first !== width);
    const isRowPerLine = open.length === 2 && lines.length === open[0].values.length;
    const message = `${quote(scanner.text.slice(head.start, head.end))} ${describeLength(keyword.text, open, data.length)}`;
    refuse('entry-length', message, isRowPerLine && uneven ? uneven : { start, end });
  }
  if (open.length === 2) return { start, end, pattern, data, rows };
  return { start, end, pattern, data: open.length === 0 ? data[0] : data };
}

function describeLength(table: string, open: readonly DeclaredAxis[], found: number): string {
  const [outer, inner] = open;
  if (outer === undefined) return `needs one number, but has ${found}.`;
  const shape = inner
    ? `${counted(outer.values.length, 'row')} (one for each ${outer.name}) of ${counted(inner.values.length, 'number')} (one for each ${inner.name})`
    : `${counted(outer.values.length, 'number')}, one for each ${outer.name}`;
  const hint =
    found === 1 && table === 'R' ? ` To give them all this reward, add "${' : *'.repeat(open.length)}" before it.` : '';
  return `needs ${shape}, but has ${counted(found, 'number')}.${hint}`;
}
