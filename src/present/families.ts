// Marginals that differ only in their indices, said once: `{BadBatch, Cracked[i]} for i in 1..20`. The language takes
// that form too, though not with several ranges or with RDDL's names. It knows `Up[3]` and RDDL's `running(c3)`, with
// one running index in each group of marginals.

import { lookUpOrMake } from '../support/memo.ts';
import { listed } from '../support/words.ts';
import { runsOf } from './lists.ts';

/** Fewer marginals, or fewer variables in one, read better written out. */
const [LEAST_MARGINALS, LEAST_VARIABLES] = [3, 4];
/** `1..4 and 6..9` has two. More than this are hard to take in. */
const MOST_RANGES = 5;
/** Every subset of a marginal's indices is tried as the running ones, up to this many. Beyond it, all must run. */
const MOST_INDICES = 6;
const LETTERS = ['i', 'j', 'k', 'n'];

/** The `3` of `Up[3]`, or the `c3` of `running(c3)`, whose stem is `c`. */
const INDEX = /(?<=[[(,])([\p{L}_]*?)(0|-?[1-9]\d{0,8})(?=[\]),])/gu;

interface Index {
  readonly stem: string;
  readonly number: number;
}

/** One way to read a text as a member of a family. */
interface Member {
  /** Its place in the list. */
  readonly at: number;
  readonly number: number;
}

interface Family {
  readonly pattern: string;
  readonly stem: string;
  readonly members: Member[];
}

function indicesIn(text: string): Index[] {
  return [...text.matchAll(INDEX)].map(([, stem, digits]) => ({ stem, number: Number(digits) }));
}

function withIndices(text: string, replace: (at: number, written: string) => string): string {
  let at = 0;
  return text.replace(INDEX, (written) => replace(at++, written));
}

function subsetsOf(count: number): number[][] {
  const all = Array.from({ length: count }, (_, at) => at);
  if (count > MOST_INDICES) return [all];
  return Array.from({ length: 2 ** count - 1 }, (_, less) => all.filter((at) => ((less + 1) >> at) & 1));
}

function familiesOf(texts: readonly string[], letter: string, choices: (count: number) => number[][]): Family[] {
  const families = new Map<string, Family>();
  texts.forEach((text, at) => {
    const indices = indicesIn(text);
    for (const running of choices(indices.length)) {
      const { stem, number } = indices[running[0]];
      if (running.some((index) => indices[index].stem !== stem)) continue;
      const pattern = withIndices(text, (index, written) => {
        if (!running.includes(index)) return written;
        const offset = indices[index].number - number;
        return offset === 0 ? letter : `${letter} ${offset > 0 ? '+' : '-'} ${Math.abs(offset)}`;
      });
      lookUpOrMake(families, `${stem} ${pattern}`, () => ({ pattern, stem, members: [] })).members.push({ at, number });
    }
  });
  return [...families.values()].sort((a, b) => b.members.length - a.members.length);
}

function consecutive(members: readonly Member[]): Member[][] {
  const ascending = members.toSorted((a, b) => a.number - b.number);
  return runsOf(ascending, ({ number }, before) => number === before.number + 1);
}

function rangeText(stem: string, run: readonly Member[]): string {
  return (run.length === 1 ? run : [run[0], run.at(-1)!]).map(({ number }) => stem + number).join('..');
}

/** A text that stands for `count` of those given. */
export interface Collapsed {
  readonly text: string;
  readonly count: number;
}

/** The largest families go first. Each takes the place of its earliest member. */
function collapsed(
  texts: readonly string[],
  families: readonly Family[],
  groupsOf: (family: Family, runs: Member[][]) => { text: string; members: Member[] }[],
): Collapsed[] {
  const slots: (Collapsed | null)[] = texts.map((text) => ({ text, count: 1 }));
  for (const family of families) {
    const free = family.members.filter(({ at }) => slots[at]?.count === 1);
    for (const { text, members } of groupsOf(family, consecutive(free))) {
      for (const { at } of members) slots[at] = null;
      slots[members.reduce((first, { at }) => Math.min(first, at), Infinity)] = { text, count: members.length };
    }
  }
  return slots.filter((slot) => slot !== null);
}

/** A letter that no name has as an index. */
function freeLetter(texts: readonly string[]): string | undefined {
  return LETTERS.find((letter) => !texts.some((text) => new RegExp(`[[(,]${letter}[\\]), ]`).test(text)));
}

/** `Worn, Bad[1..12]`, for the variables of one marginal. */
export function collapsedNames(names: readonly string[]): Collapsed[] {
  const RANGE = '\0';
  const singly = (count: number): number[][] => Array.from({ length: count }, (_, at) => [count - 1 - at]);
  const families = names.length < LEAST_VARIABLES ? [] : familiesOf(names, RANGE, singly);
  return collapsed(names, families, ({ pattern, stem }, runs) =>
    runs
      .filter(({ length }) => length >= LEAST_VARIABLES)
      .map((members) => ({ members, text: pattern.replace(RANGE, rangeText(stem, members)) })),
  );
}

/** Each text is a marginal in its braces, and must name all its variables. */
export function collapsedMarginals(texts: readonly string[]): Collapsed[] {
  const letter = texts.length < LEAST_MARGINALS ? undefined : freeLetter(texts);
  const families = letter === undefined ? [] : familiesOf(texts, letter, (count) => (count ? subsetsOf(count) : []));
  return collapsed(texts, families, ({ pattern, stem }, runs) => {
    const isLong = ({ length }: readonly Member[]): boolean => length >= LEAST_MARGINALS;
    const groups = runs.length <= MOST_RANGES && isLong(runs.flat()) ? [runs] : runs.filter(isLong).map((run) => [run]);
    return groups.map((group) => ({
      members: group.flat(),
      text: `${pattern} for ${letter} in ${listed(group.map((run) => rangeText(stem, run)))}`,
    }));
  });
}

/** `Inspect[…]` for `Inspect[3]`, and `reboot(…)` for `reboot(c3)`. */
export function familyText(name: string): string {
  return name.replace(/[[(].*([\])])$/, (_, end) => (end === ']' ? '[…]' : '(…)'));
}
