import { currentSlot, nextSlot, observationSlot } from '../../model/slot.ts';
import { LIMITS } from '../../support/limits.ts';
import { suggestion } from '../../support/names.ts';
import { listed, quote } from '../../support/words.ts';
import type { Stated } from '../reading/assemble.ts';
import { actionSlot, type DeclaredAxis, indexNames } from '../reading/axis.ts';
import { type Findings, refuse, refuseSize } from '../reading/findings.ts';
import { isNumber, isWholeNumber } from '../reading/numbers.ts';
import type { Scanner, Token } from '../reading/scanner.ts';
import { RESERVED, takeWords } from './statements.ts';

export interface Header {
  discount?: Stated;
  values?: 'reward' | 'cost';
  states?: DeclaredAxis;
  actions?: DeclaredAxis;
  observations?: DeclaredAxis;
}

export interface Axes {
  readonly action: DeclaredAxis;
  readonly state: DeclaredAxis;
  readonly next: DeclaredAxis;
  /** Null in an MDP. */
  readonly observation: DeclaredAxis | null;
}

const KINDS = {
  states: { name: 'state', slot: currentSlot(0), limit: LIMITS.values },
  actions: { name: 'action', slot: actionSlot(0), limit: LIMITS.actions },
  observations: { name: 'observation', slot: observationSlot(0), limit: LIMITS.values },
};

export function readItems(scanner: Scanner, keyword: Token, findings: Findings): DeclaredAxis {
  const { name, slot, limit } = KINDS[keyword.text as keyof typeof KINDS];
  const words = takeWords(scanner, `a count or the names of the ${keyword.text}`);
  const isCount = words.length === 1 && isWholeNumber(words[0].text);
  const count = isCount ? Number(words[0].text) : words.length;
  refuseSize(keyword.text, count, limit, words[0]);
  if (count === 0) refuse('empty-list', `A model needs at least one ${name}.`, words[0]);
  if (isCount) {
    const values = Array.from({ length: count }, (_, index) => String(index));
    return { name, slot, values, indices: new Map(), span: keyword, spans: values.map(() => words[0]) };
  }
  if (words.length > 1 && words.every(({ text }) => isWholeNumber(text))) {
    const message = `Numbers cannot be names. For ${count} ${keyword.text} that go by index, from 0 to ${count - 1}, write "${keyword.text}: ${count}".`;
    refuse('name', message, scanner.since(words[0]));
  }
  for (const word of words) checkName(word, keyword.text, findings);
  const indices = indexNames(words, `"${keyword.text}:"`);
  return { name, slot, values: [...indices.keys()], indices, span: keyword, spans: words };
}

function checkName(word: Token, list: string, findings: Findings): void {
  const name = quote(word.text);
  if (isNumber(word.text)) {
    refuse('name', `"${list}:" takes one whole number or a list of names, and ${name} cannot be a name.`, word);
  }
  if (/[,;]/.test(word.text)) refuse('name', `${name} has a comma or semicolon: separate names by spaces.`, word);
  if (!/^[\p{L}\p{M}\p{N}_.-]+$/u.test(word.text)) {
    refuse('name', `${name} cannot be a name, which is made of letters, digits, "_" and "-".`, word);
  }
  if (RESERVED.has(word.text)) {
    findings.warn('reserved-name', `${name} is a reserved word: pomdp-solve and SARSOP refuse it as a name.`, word);
  }
}

export function readObjective(scanner: Scanner, findings: Findings): 'reward' | 'cost' {
  const [word, extra] = takeWords(scanner, '"reward" or "cost"');
  const meant = word.text.toLowerCase().replace(/s$/, '');
  const written = quote(`values: ${word.text}`);
  if (meant !== 'reward' && meant !== 'cost')
    refuse('values', `${written} must be "values: reward" or "values: cost".`, word);
  if (extra !== undefined)
    refuse('syntax', `Expected a statement after ${written}, but found ${quote(extra.text)}.`, extra);
  if (meant !== word.text) {
    findings.warn(
      'values',
      `${written} is read as "values: ${meant}", the only spelling that pomdp-solve takes.`,
      word,
    );
  }
  return meant;
}

export function axesOf({ states, actions, observations }: Header): Axes | null {
  if (states === undefined || actions === undefined) return null;
  const next = { ...states, name: 'next state', slot: nextSlot(0) };
  return { action: actions, state: states, next, observation: observations ?? null };
}

/** By name, or by its index from 0. */
export function itemIndex(items: DeclaredAxis, word: Token, axes: Axes): number {
  const named = items.indices.get(word.text);
  if (named !== undefined) return named;
  const { name, values } = items;
  if (isWholeNumber(word.text)) {
    if (Number(word.text) < values.length) return Number(word.text);
    refuse('index-range', `There is no ${name} ${word.text}: indices run from 0 to ${values.length - 1}.`, word);
  }
  const other = [axes.action, axes.state, axes.observation].find((kind) => kind?.indices.has(word.text));
  const hint = other ? ` That is one of the ${other.name}s: check the order of the fields.` : adviceOn(word, items);
  return refuse('unknown-name', `There is no ${name} ${quote(word.text)}.${hint}`, word);
}

function adviceOn({ text, startsLine }: Token, { values, indices }: DeclaredAxis): string {
  if (startsLine && (isNumber(text) || RESERVED.has(text))) return ' No ":" comes before a row or a matrix.';
  if (indices.size === 0) return ` The header gives only a count, so they go by index, from 0 to ${values.length - 1}.`;
  return suggestion(text, values) || ` Expected ${listed(values, 'or')}.`;
}
