// The values of the options that only a sweep has.

import { grouped } from '../support/words.ts';
import { numberOrText, type Rule } from './rules.ts';

/** A slip in a range should end in a message, and not in a week of work. */
export const MOST_POINTS = 10_000;
/** Steps such as 0.1 add up with noise beyond this many digits. */
const RANGE_DIGITS = 12;

/** Null is an infinite horizon. */
export type VariedValue = number | boolean | null;

/** The values to try, by the name of a constant, or by `horizon` or `discount`. */
export type Variations = Readonly<Record<string, readonly VariedValue[]>>;

export const VALUES_EXPECTED = `a list such as 0.1,0.5, or a rising range such as 2..6 or 0..1:0.1 (in steps of 0.1), of at most ${grouped(MOST_POINTS)} values`;

const WORDS = new Map<string, VariedValue>([
  ['true', true],
  ['false', false],
  ['infinite', null],
]);

function rangeOf(from: number, to: number, given: number | undefined): number[] | undefined {
  const step = given ?? (Number.isInteger(from) && Number.isInteger(to) ? 1 : NaN);
  const count = Math.floor((to - from) / step + 10 ** (3 - RANGE_DIGITS)) + 1;
  if (!(step > 0 && count >= 1 && count <= MOST_POINTS)) return undefined;
  const magnitude = Math.ceil(Math.log10(Math.max(Math.abs(from), Math.abs(to), step)));
  const decimals = Math.min(100, Math.max(0, RANGE_DIGITS - magnitude));
  return Array.from({ length: count }, (_, at) => Number((from + at * step).toFixed(decimals)) + 0);
}

function readItem(item: string): VariedValue[] | undefined {
  if (WORDS.has(item)) return [WORDS.get(item)!];
  const parts = /^(.*?[^.])\.\.([^.:][^:]*)(?::(.+))?$/.exec(item)?.slice(1) ?? [item];
  const numbers = parts.filter((part) => part !== undefined).map(numberOrText);
  if (!numbers.every((number): number is number => Number.isFinite(number))) return undefined;
  return numbers.length === 1 ? numbers : rangeOf(numbers[0], numbers[1], numbers[2]);
}

/** Values and ranges between commas. Undefined if the text is anything else. */
export function readValues(text: string): VariedValue[] | undefined {
  const items = text.split(',').map((item) => readItem(item.trim()));
  if (!items.every((values) => values !== undefined)) return undefined;
  const values = items.flat();
  return values.length <= MOST_POINTS ? values : undefined;
}

function isValueList(list: unknown): boolean {
  const isValue = (value: unknown): boolean => value === null || typeof value === 'boolean' || Number.isFinite(value);
  return Array.isArray(list) && list.length > 0 && list.every(isValue);
}

export const VARIATIONS: Rule<Variations> = {
  expects: 'an object with a list of values for each name, such as { N: [2, 3] }',
  accepts: (value): value is Variations =>
    typeof value === 'object' && value !== null && !Array.isArray(value) && Object.values(value).every(isValueList),
  flag: {
    expects: `a name, = and ${VALUES_EXPECTED}`,
    read(text, earlier) {
      const [, written = '', list = ''] = /^([^=]+)=(.*)$/.exec(text) ?? [];
      const [name, values] = [written.trim(), readValues(list)];
      const known = new Map(Object.entries((earlier ?? {}) as Variations));
      return values && Object.fromEntries(known.set(name, [...(known.get(name) ?? []), ...values]));
    },
  },
};

/** Anything else would be taken for the job's script, or for one option where the user meant two. */
function isOneOption(text: unknown): boolean {
  return typeof text === 'string' && /^--?\w[^\s=]*(=.*)?$/s.test(text) && !/\s--\w/.test(text);
}

export const SBATCH_OPTIONS: Rule<readonly string[]> = {
  expects: "a list with one option in each item, such as ['--time=60', '--mem=2G']",
  accepts: (value): value is string[] => Array.isArray(value) && value.every(isOneOption),
  flag: {
    expects: 'one option, as in --sbatch=--time=60; repeat the flag for more',
    read: (text, earlier) => (isOneOption(text) ? [...((earlier ?? []) as string[]), text] : undefined),
  },
};
