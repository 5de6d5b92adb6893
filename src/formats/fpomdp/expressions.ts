// Chooses how to write a table: as `if` or `case` while it is small, as a plain table when it is not, and with a
// definition for each shared part when listing its paths would repeat too much.

import type { Slot } from '../../model/slot.ts';
import { edgeCount, slotsOf, type Table, type TableRef } from '../../model/table.ts';
import { quoteName } from '../../support/names.ts';
import { type Rule, ruleCount, rulesOf, type RuleStyle, type Test } from './rules.ts';
import { slotText, spellingAt, type Vocabulary } from './vocabulary.ts';

export interface Page {
  readonly vocabulary: Vocabulary;
  /** Each comes after those that it uses. */
  readonly definitions: string[];
  /** Up to this many rules are written as `if` or `case`. */
  readonly mostCases: number;
}

interface TableStyle<Leaf> {
  /** What definitions are named after. */
  readonly stem: string;
  readonly leafText: (leaf: Leaf, isInTable: boolean) => string;
  /** Inner nodes that have a short text of their own. */
  readonly shorthand: ReadonlyMap<TableRef, string>;
}

const LONGEST_LINE = 100;
const LONGEST_RULE = 160;
/** Rows that a table may have for each edge of its diagram. */
const REPETITION = 4;

export function indented(text: string): string {
  return `  ${text.replaceAll('\n', '\n  ')}`;
}

export function define(page: Page, stem: string, text: string): string {
  const name = quoteName(page.vocabulary.fresh(stem));
  page.definitions.push(`def ${name} = ${text}`);
  return name;
}

export function expressionOf<Leaf>(table: Table<Leaf>, subject: TableStyle<Leaf>, page: Page): string {
  const { vocabulary } = page;
  const named = new Map(subject.shorthand);
  const lastResort = lastResortIn(vocabulary);
  const cases: RuleStyle = { isNamed: (node) => named.has(node), joinsValues: true, lastResort };
  const resultText = (ref: TableRef): string => named.get(ref) ?? subject.leafText(table.leaves[~ref], false);
  const choiceAt = (ref: TableRef): string => choiceText(rulesOf(table, ref, cases), resultText, vocabulary);
  if (table.root < 0 || named.has(table.root)) return resultText(table.root);
  if (ruleCount(table, cases) <= page.mostCases) {
    const text = choiceAt(table.root);
    if (text.split('\n').every((line, at) => line.length <= LONGEST_RULE && at <= page.mostCases + 1)) return text;
  }
  const rows: RuleStyle = { isNamed: () => false, joinsValues: false, lastResort };
  if (
    ruleCount(table, rows) <= REPETITION * edgeCount(table) ||
    (page.mostCases === 0 && ruleCount(table, rows) <= MOST_REPEATED_ROWS)
  ) {
    return tableText(
      rulesOf(table, table.root, rows),
      slotsOf(table),
      (ref) => subject.leafText(table.leaves[~ref], true),
      vocabulary,
    );
  }
  for (const node of sharedNodes(table)) {
    if (!named.has(node)) named.set(node, define(page, `${subject.stem}_part`, choiceAt(node)));
  }
  return choiceAt(table.root);
}

/** On one line: as a plain test where one says it, and otherwise by a definition. */
export function conditionOf(table: Table<boolean>, stem: string, page: Page): string {
  const { vocabulary } = page;
  const cases: RuleStyle = { isNamed: () => false, joinsValues: true, lastResort: lastResortIn(vocabulary) };
  if (table.root >= 0 && ruleCount(table, cases) <= page.mostCases) {
    const [{ tests, result }, ...others] = rulesOf(table, table.root, cases);
    const holds = table.leaves[~result];
    const text = tests.map((test) => testText(test, vocabulary, holds)).join(holds ? ' and ' : ' or ');
    if (others.length === 1 && text.length <= LONGEST_LINE) return text;
  }
  const text = expressionOf(table, { stem, leafText: String, shorthand: new Map() }, page);
  return table.root < 0 ? text : define(page, stem, text);
}

function lastResortIn(vocabulary: Vocabulary): RuleStyle['lastResort'] {
  return (slot) => {
    const { type, values } = spellingAt(vocabulary, slot);
    return type === 'bool' ? values.indexOf('false') : values.length - 1;
  };
}

/** Where definitions would take more words than the language reads, a table may repeat itself up to this length. */
const MOST_REPEATED_ROWS = 200_000;

/** The inner nodes with several parents, children first. */
function sharedNodes({ nodes }: Table<unknown>): TableRef[] {
  const parents = nodes.map(() => 0);
  for (const { children } of nodes) for (const child of new Set(children)) if (child >= 0) parents[child]++;
  return [...nodes.keys()].filter((node) => parents[node] > 1);
}

function testText({ slot, values }: Test, vocabulary: Vocabulary, holds = true): string {
  const variable = spellingAt(vocabulary, slot);
  const name = slotText(vocabulary, slot);
  const literals = values.map((value) => variable.values[value]);
  if (variable.type === 'bool') return literals[0] === String(holds) ? name : `not ${name}`;
  if (literals.length === 1) return `${name} ${holds ? '==' : '!='} ${literals[0]}`;
  return `${holds ? '' : 'not '}${name} in {${literals.join(', ')}}`;
}

function choiceText(rules: readonly Rule[], resultText: (ref: TableRef) => string, vocabulary: Vocabulary): string {
  const guards = rules.map(({ tests }) => tests.map((test) => testText(test, vocabulary)).join(' and ') || 'else');
  const results = rules.map(({ result }) => resultText(result));
  const line = `if ${guards[0]} then ${results[0]} else ${results[1]}`;
  if (rules.length === 2 && line.length <= LONGEST_LINE) return line;
  return `case {\n${indented(guards.map((guard, at) => `${guard} => ${results[at]},`).join('\n'))}\n}`;
}

function tableText(
  rules: readonly Rule[],
  slots: readonly Slot[],
  resultText: (ref: TableRef) => string,
  vocabulary: Vocabulary,
): string {
  // The order in which the diagram tests the columns is one in which the table is known to be small.
  const columns = [...new Set([...rules.flatMap(({ tests }) => tests.map(({ slot }) => slot)), ...slots])];
  const results = new Map<TableRef, string>();
  const rows = rules.map(({ tests, result }) => {
    const keys = new Map(tests.map(({ slot, values }) => [slot, spellingAt(vocabulary, slot).values[values[0]]]));
    if (!results.has(result)) results.set(result, resultText(result));
    const key = keys.size === 0 ? 'else' : columns.map((slot) => keys.get(slot) ?? '*').join(', ');
    return `  ${key} => ${results.get(result)},`;
  });
  return `table (${columns.map((slot) => slotText(vocabulary, slot)).join(', ')}) {\n${rows.join('\n')}\n}`;
}
