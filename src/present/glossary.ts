// The terms of art in a text. The build makes the entries from docs/concepts.md, where each bold phrase is a term.

import type { Problem } from '../model/problem.ts';
import { oncePer } from '../support/memo.ts';
import { ENTRIES } from './generated/glossary.ts';

export interface Entry {
  readonly title: string;
  /** Of its heading in the page. */
  readonly anchor: string;
  readonly terms: readonly string[];
  /** As plain text. */
  readonly paragraphs: readonly string[];
}

export const GLOSSARY: readonly Entry[] = ENTRIES;

const folded = (term: string): string => (/^\p{Lu}(?!\p{Ll})/u.test(term) ? term : term.toLowerCase());
const BY_TERM = new Map(GLOSSARY.flatMap((entry) => entry.terms.map((term) => [folded(term), entry] as const)));
/** They are everyday words too, as in "start with", so they are looked up but not linked. */
const EVERYDAY = new Set(['start', 'state', 'agent', 'stage', 'search']);
const LINKED = [...BY_TERM.keys()].filter((term) => !EVERYDAY.has(term)).sort((a, b) => b.length - a.length);
const TERM = new RegExp(
  `(?<![\\p{L}\\d_-])(${LINKED.join('|').replaceAll(' ', '[ \u00a0]')})s?(?![\\p{L}\\d_-])`,
  'giu',
);

/** By a term or a heading, in any case, or in the plural. */
export function entryFor(words: string): Entry | undefined {
  const wanted = words.trim().toLowerCase();
  const isWanted = (name: string): boolean => [wanted, wanted.replace(/s$/, '')].includes(name.toLowerCase());
  return GLOSSARY.find(({ title, anchor, terms }) => [title, anchor, ...terms].some(isWanted));
}

const wordsOfNames = oncePer(({ model, schemes }: Problem) => {
  const variables = [...model.states, ...model.observations];
  const names = [model, ...variables, ...model.actions, ...schemes].map(({ name }) => name);
  return new Set(
    [...names, ...variables.flatMap(({ values }) => values)].flatMap((name) => name.split(/[^\p{L}\d_]+/u)),
  );
});

/** A piece of a text, and the entry that explains it if it is a term. */
export interface Piece {
  readonly text: string;
  readonly entry?: Entry;
}

/** Marks each term where it first occurs. Words that the problem uses as names are the user's own, and stay plain. */
export function withTerms(text: string, problem: Problem | null): Piece[] {
  const pieces: Piece[] = [];
  const seen = new Set<string>();
  let end = 0;
  for (const { 0: written, 1: term, index } of text.matchAll(TERM)) {
    const key = folded(term.replaceAll('\u00a0', ' '));
    const entry = BY_TERM.get(key);
    const isName = problem !== null && written.split(/[^\p{L}\d_]+/u).every((word) => wordsOfNames(problem).has(word));
    if (entry === undefined || isName || seen.has(key)) continue;
    seen.add(key);
    pieces.push({ text: text.slice(end, index) }, { text: written, entry });
    end = index + written.length;
  }
  return [...pieces, { text: text.slice(end) }];
}
