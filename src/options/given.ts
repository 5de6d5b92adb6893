// Checks the options that a caller gave, and sorts them by who receives them.

import { UsageError } from '../support/errors.ts';
import { nearestName } from '../support/names.ts';
import { excerpt, quote } from '../support/words.ts';
import { type Command, type Option, OPTIONS } from './table.ts';
import type { AnalysisFields, CallOptions, ModelOverrides, OptionName } from './types.ts';

export const ALL_OPTIONS = Object.entries(OPTIONS) as readonly (readonly [OptionName, Option])[];

const IN_LIBRARY = ALL_OPTIONS.filter(([, { to }]) => to !== 'command' && to !== 'server');

function valueIn(given: object, name: OptionName): unknown {
  return (given as Record<string, unknown>)[name];
}

/** The given values of the options that `keyOf` has a key for. */
function pick(given: object, keyOf: (name: OptionName, option: Option) => string | false): object {
  const entries = IN_LIBRARY.map(([name, option]) => [keyOf(name, option), valueIn(given, name)]);
  return Object.fromEntries(entries.filter(([key, value]) => key !== false && value !== undefined));
}

export function overridesIn(given: object): ModelOverrides {
  return pick(given, (name, { to }) => to === 'reader' && name);
}

/** Both sets of overrides, of which the later wins. Constants are taken one by one. */
export function joinedOverrides(earlier: ModelOverrides, later: ModelOverrides): ModelOverrides {
  const constants = later.constants && { constants: { ...earlier.constants, ...later.constants } };
  return { ...earlier, ...later, ...constants };
}

export function analysisFieldsIn(given: object): AnalysisFields {
  return pick(given, (name, { to, field }) => to === 'analysis' && (field ?? name));
}

/** What the library's call of this name takes. Picked from flags, it is plain JSON. */
export function callOptionsIn<For extends Command>(command: For, given: object): CallOptions<For> {
  return pick(given, (name, { commands }) => commands.includes(command) && name);
}

export function checkOptions(given: object): void {
  if (given === null) throw new UsageError('The options must be an object, not null.');
  for (const [name, { rule }] of IN_LIBRARY) {
    const value = valueIn(given, name);
    if (value === undefined || rule.accepts(value)) continue;
    throw new UsageError(`The option ${name} must be ${rule.expects}, not ${wrongValueText(value)}.`);
  }
}

/** A wrong value as its caller wrote it, so that the text "10" does not look like the number. */
export function wrongValueText(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object') return String(value);
  try {
    return excerpt(JSON.stringify(value));
  } catch {
    return 'an object';
  }
}

/** A note for each option that was given to `call` and is not among those `used`. Released callers expect no error. */
export function ignoredOptionNotes(call: string, given: object, used: object): string[] {
  const names = IN_LIBRARY.map(([name]) => name as string);
  return Object.entries(given).flatMap(([name, value]) => {
    if (value === undefined || Object.hasOwn(used, name)) return [];
    if (names.includes(name)) return [`The option ${name} has no effect in ${call}.`];
    const meant = IN_LIBRARY.find(([, option]) => otherNamesOf(option).includes(name))?.[0] ?? nearestName(name, names);
    return [`${call} has no option ${quote(name)}, and ignored it. The nearest known option is ${meant}.`];
  });
}

/** As a flag and as a setting. */
function otherNamesOf({ flag, setting }: Option): (string | undefined)[] {
  return [flag?.[0].match(/\w[\w-]*/)?.[0], setting?.name];
}
