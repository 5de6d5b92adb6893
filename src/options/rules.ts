// The kinds of value that an option can take.

import { listed } from '../support/words.ts';

/** What a value must be, said for each place that it can come from. */
export interface Rule<Value = unknown> {
  /** Completes "must be". */
  readonly expects: string;
  accepts(value: unknown): value is Value;
  /** For a flag, where its text is more than the value spelt out. `earlier` is from the same flag, if it is repeated. */
  readonly flag?: { readonly expects: string; read(text: string, earlier: unknown): Value | undefined };
  /** For a setting, the same rule in JSON Schema. */
  readonly schema?: { readonly type: string; readonly [keyword: string]: unknown };
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export function numberOrText(text: string): number | string {
  return NUMBER.test(text.trim()) ? Number(text) : text;
}

/** The value that a flag's text stands for. Undefined if the rule does not allow it. */
export function readFlag<Value>(rule: Rule<Value>, text: string, earlier?: unknown): Value | undefined {
  if (rule.flag !== undefined) return rule.flag.read(text, earlier);
  return [text, numberOrText(text)].find((value): value is Value & (number | string) => rule.accepts(value));
}

export function numberRule(expects: string, accepts: (value: number) => boolean): Rule<number> {
  return {
    expects,
    accepts: (value): value is number => typeof value === 'number' && Number.isFinite(value) && accepts(value),
    schema: { type: 'number' },
  };
}

export const POSITIVE: Rule<number> = {
  ...numberRule('a number above 0', (value) => value > 0),
  schema: { type: 'number', exclusiveMinimum: 0 },
};

export function wholeNumber(minimum: number, maximum?: number): Rule<number> {
  const range = maximum === undefined ? `from ${minimum} up` : `from ${minimum} to ${maximum}`;
  const isWithin = (value: number): boolean => value >= minimum && value <= (maximum ?? Infinity);
  return {
    ...numberRule(`a whole number ${range}`, (value) => Number.isSafeInteger(value) && isWithin(value)),
    schema: { type: 'integer', minimum, ...(maximum !== undefined && { maximum }) },
  };
}

export function oneOf<Choice extends string>(...choices: Choice[]): Rule<Choice> {
  return {
    expects: listed(choices, 'or'),
    accepts: (value): value is Choice => choices.includes(value as Choice),
    schema: { type: 'string', enum: choices },
  };
}

/** One of the keys. The editor's settings show what each means. */
export function explainedChoice<Choice extends string>(meanings: Readonly<Record<Choice, string>>): Rule<Choice> {
  const rule = oneOf(...(Object.keys(meanings) as Choice[]));
  return { ...rule, schema: { ...rule.schema!, enumDescriptions: Object.values(meanings) } };
}

/** Also null, which a flag spells as `word`. */
export function orNull<Value>(rule: Rule<Value>, word: string): Rule<Value | null> {
  return {
    expects: rule.expects,
    accepts: (value): value is Value | null => value === null || rule.accepts(value),
    flag: { expects: `${rule.expects}, or ${word}`, read: (text) => (text === word ? null : readFlag(rule, text)) },
  };
}

/** For a value that only the code which uses it can check. */
export function anything<Value>(): Rule<Value> {
  return { expects: 'anything', accepts: (value): value is Value => value !== undefined };
}

/** A flag without a value. In the library, whatever JavaScript takes for true turns it on. */
export const SWITCH: Rule<boolean> = { ...anything<boolean>(), schema: { type: 'boolean' } };

export const PATH: Rule<string> = { expects: 'the path of a file', accepts: (value) => typeof value === 'string' };

type Constants = Readonly<Record<string, number | boolean>>;

/** The reader checks them against the model's own. */
export const CONSTANTS: Rule<Constants> = {
  ...anything<Constants>(),
  flag: {
    expects: 'a name, = and a number, true or false, as in N=6',
    read(text, earlier) {
      const [, name, written = ''] = /^([^=]+)=(.*)$/.exec(text) ?? [];
      const value = ['true', 'false'].includes(written) ? written === 'true' : numberOrText(written);
      return typeof value === 'string' ? undefined : { ...(earlier as Constants), [name.trim()]: value };
    },
  },
};
