import { isSlipFor, nearestName, quoteName } from '../../support/names.ts';
import { listed } from '../../support/words.ts';
import { AGGREGATES, BUILTINS } from '../builtins.ts';
import { type Issues, replacement } from '../findings.ts';
import * as ast from '../generated/ast.ts';
import { nameSpan } from '../syntax/spans.ts';
import type { Names } from './names.ts';

/** A letter or an ending turns a name this short into that of another function: `sin`, `log2`, `exponential`. */
const SHORT_NAME = 3;

const DISTRIBUTIONS = [...BUILTINS.keys()].filter((name) => BUILTINS.get(name)!.compute === undefined);
const FUNCTIONS = [...new Set([...BUILTINS.keys(), ...AGGREGATES])].filter((name) => !DISTRIBUTIONS.includes(name));

/** Names all that can be called, and the one that was meant if the name is a slip for it. */
export function reportUnknownCall(call: ast.Reference, { globals }: Names, issues: Issues): void {
  const [{ name }, span] = [call, nameSpan(call)];
  const definitions = [...globals.values()].filter((node) => ast.isDefinition(node)).map((node) => node.name);
  const builtins = [...BUILTINS.keys()].filter(
    (known) => known.length > SHORT_NAME || letters(known) === letters(name),
  );
  const nearest = nearestName(name, [...definitions, ...builtins]);
  const meant = nearest !== undefined && isSlipFor(name, nearest) ? spell(nearest) : undefined;
  const sentences = [
    `${name} is not declared.`,
    ...(meant === undefined ? [] : [`Did you mean ${meant}?`]),
    `The distributions are ${inFull(DISTRIBUTIONS)}.`,
    `The functions are ${inFull(FUNCTIONS)}.`,
    ...(definitions.length === 0 ? [] : [`This file defines ${listed(definitions.map(quoteName))}.`]),
  ];
  issues.add('unknown-name', span, sentences.join(' '), meant === undefined ? undefined : replacement(span, meant));
}

function letters(name: string): string {
  return [...name.toLowerCase()].sort().join('');
}

function spell(name: string): string {
  return BUILTINS.has(name) ? name : quoteName(name);
}

/** `listed` would leave most of them out. */
function inFull(names: readonly string[]): string {
  return `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
}
