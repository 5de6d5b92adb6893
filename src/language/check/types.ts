// Checks types everywhere, also in branches that no value reaches. A definition is checked once for each combination
// of argument types that it is used with, so parameters need no annotation.

import { excerpt } from '../../support/words.ts';
import type { Issues } from '../findings.ts';
import type * as ast from '../generated/ast.ts';
import { type Row, spanOfValue } from '../syntax/rows.ts';
import { spanOf, textOf } from '../syntax/spans.ts';
import { reportUnknown } from '../unknown-names.ts';
import { STEPS, type Work } from '../work.ts';
import type { Bindings } from './bind.ts';
import { choicesOf, expectedChoices, isEquality } from './choices.ts';
import { typeOfDomain, typeOfScalar } from './domain-types.ts';
import { typeOfReference } from './reference-types.ts';

/** `unknown` fits anywhere. It follows an error, or is a parameter of a definition that is checked on its own. */
export type Type = 'number' | 'bool' | 'name' | 'distribution' | 'unknown';

export interface Typing {
  readonly bindings: Bindings;
  readonly issues: Issues;
  readonly work: Work;
  readonly rows: ReadonlyMap<ast.PlainTable, readonly Row[]>;
  /** Of constants and definitions, by the types of their arguments. */
  readonly results: Map<ast.Constant | ast.Definition, Map<string, Type>>;
  readonly parameters: ReadonlyMap<ast.Parameter, Type>;
}

export const TYPE_WORDS: Readonly<Record<Type, string>> = {
  number: 'a number',
  bool: 'true or false',
  name: 'a named value',
  distribution: 'a distribution',
  unknown: 'anything',
};

function advice(wanted: Type, found: Type, text: string): string {
  if (wanted === 'number' && found === 'bool') return ` To count it, write if ${text} then 1 else 0.`;
  if (found === 'distribution') return ' Only `~` draws from a distribution: draw into a variable, and read that.';
  return wanted === 'bool' ? ' Compare it with ==, < or the like.' : '';
}

export function expectType(typing: Typing, node: ast.Expression, wanted: Type): Type {
  return demand(typing, node, typeOf(typing, node), wanted);
}

function demand(typing: Typing, node: ast.Expression, found: Type, wanted: Type): Type {
  if (found !== wanted && found !== 'unknown' && wanted !== 'unknown') {
    const text = excerpt(textOf(node));
    const message = `This must be ${TYPE_WORDS[wanted]}, but ${text} is ${TYPE_WORDS[found]}.`;
    typing.issues.add('type', spanOf(node), message + advice(wanted, found, text));
  }
  return wanted;
}

/** Arithmetic on numbers gives a number. If any operand is drawn from a distribution, it gives a distribution. */
export function arithmeticType(typing: Typing, operands: readonly ast.Expression[]): Type {
  const types = operands.map((operand) => {
    const found = typeOf(typing, operand);
    return found === 'distribution' ? found : demand(typing, operand, found, 'number');
  });
  return types.includes('distribution') ? 'distribution' : 'number';
}

/** Of anything but a distribution. */
export function scalarType(typing: Typing, node: ast.Expression): Type {
  const type = typeOf(typing, node);
  if (type !== 'distribution') return type;
  typing.issues.add('type', spanOf(node), 'This must be a single value, but it is a distribution.');
  return 'unknown';
}

export function typeOf(typing: Typing, node: ast.Expression): Type {
  typing.work.spend(STEPS.expression);
  switch (node.$type) {
    case 'Numeral':
      return 'number';
    case 'Truth':
      return 'bool';
    case 'Group':
      return typeOf(typing, node.value);
    case 'Prefix':
      if (node.operators[0] === 'not') return expectType(typing, node.operand, 'bool');
      return arithmeticType(typing, [node.operand]);
    case 'Chain':
      return typeOfChain(typing, node);
    case 'Membership':
      expectType(typing, node.element, typeOfDomain(typing, node.domain));
      return 'bool';
    case 'Choice':
      return typeOfChoice(typing, node);
    case 'Weights':
      for (const { key, probability } of node.entries) {
        scalarType(typing, key);
        expectType(typing, probability, 'number');
      }
      return 'distribution';
    case 'Aggregate':
      checkLoop(typing, node.loop);
      if (node.kind === 'all' || node.kind === 'any') return expectType(typing, node.value, 'bool');
      return arithmeticType(typing, [node.value]);
    case 'PlainTable':
      return typeOfTable(typing, node);
    case 'Reference':
      return typeOfReference(typing, node);
  }
}

export function checkLoop(typing: Typing, loop: ast.Loop | undefined): void {
  for (const { domain } of loop?.indices ?? []) typeOfDomain(typing, domain);
  if (loop?.filter !== undefined) expectType(typing, loop.filter, 'bool');
}

function typeOfChain(typing: Typing, chain: ast.Chain): Type {
  const [operator] = chain.operators;
  if (isEquality(chain)) {
    const [left, right] = chain.operands;
    expectType(typing, right, scalarType(typing, left));
    const [a, b] = chain.operands.map((operand) => choicesOf(operand, typing.bindings));
    const isValue = chain.operands.some((o) => typing.bindings.values.has((o as ast.Reference).name));
    if (a && b && !isValue && a.names !== b.names) {
      typing.work.spend(a.names.size);
      if (![...a.names].some((name) => b.names.has(name))) {
        typing.issues.add('type', spanOf(chain), `${a.owner} and ${b.owner} have no value in common.`);
      }
    }
    return 'bool';
  }
  const isLogical = operator === 'and' || operator === 'or';
  if (!isLogical && !/[<>]/.test(operator)) return arithmeticType(typing, chain.operands);
  for (const operand of chain.operands) expectType(typing, operand, isLogical ? 'bool' : 'number');
  return 'bool';
}

/** A value may stand among distributions, as the one that is certain of it. Null if the two do not go together. */
function joined(a: Type, b: Type): Type | null {
  if (a === 'distribution' || b === 'distribution') return 'distribution';
  if (a === 'unknown' || b === 'unknown') return a === 'unknown' ? b : a;
  return a === b ? a : null;
}

function mismatch(found: Type, earlier: Type, part: string): string {
  return `This ${part} gives ${TYPE_WORDS[found]}, but an earlier one gives ${TYPE_WORDS[earlier]}.`;
}

function typeOfChoice(typing: Typing, { branches, otherwise }: ast.Choice): Type {
  for (const { guard } of branches) if (guard !== undefined) expectType(typing, guard, 'bool');
  let type: Type = 'unknown';
  for (const value of [...branches.map((branch) => branch.value), ...(otherwise ? [otherwise] : [])]) {
    const found = typeOf(typing, value);
    const both = joined(type, found);
    if (both === null) typing.issues.add('type', spanOf(value), mismatch(found, type, 'branch'));
    else type = both;
  }
  return type;
}

function checkResultNames({ bindings, issues, rows, work }: Typing, table: ast.PlainTable): void {
  const choices = expectedChoices(table, bindings);
  if (choices === undefined) return;
  for (const row of rows.get(table)!) {
    const values = typeof row.result === 'object' ? (row.result?.values ?? []) : [row.result];
    work.spend(values.length);
    const name = values.find((value) => typeof value === 'string' && !choices.names.has(value));
    if (typeof name !== 'string' || !issues.wants('unknown-value', row)) continue;
    const unknown = { name, span: spanOfValue(table.$cstNode!.root.fullText, row, name), known: () => choices.names };
    reportUnknown(issues, 'unknown-value', unknown, `${name} is not a value of ${choices.owner}.`);
  }
}

function typeOfTable(typing: Typing, table: ast.PlainTable): Type {
  for (const column of table.columns) typeOf(typing, column);
  checkResultNames(typing, table);
  let type: Type = 'unknown';
  for (const { result, start, end } of typing.rows.get(table)!) {
    typing.work.spend(1);
    const found = typeof result === 'object' ? 'distribution' : typeOfScalar(result);
    const both = joined(type, found);
    if (both === null) typing.issues.add('type', { start, end }, mismatch(found, type, 'row'));
    else type = both;
  }
  return type;
}
