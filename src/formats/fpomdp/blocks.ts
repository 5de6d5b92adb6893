// The `initial`, `default` and `action` blocks.

import { type Action, type Conditional, type Model, uniformOver } from '../../model/model.ts';
import { currentSlot, nextSlot, observationSlot, type Slot, slotKind } from '../../model/slot.ts';
import { constantTable, type Table, type TableNode } from '../../model/table.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { quoteName } from '../../support/names.ts';
import { numberText } from '../writing/output.ts';
import { plainName } from '../writing/plain-names.ts';
import { conditionOf, define, expressionOf, indented, type Page } from './expressions.ts';
import { distributionText, slotText, spellingAt } from './vocabulary.ts';

/** A statement, as the words before its expression and the expression. Equal ones are the same object. */
interface Line {
  readonly head: string;
  readonly stem: string;
  text: string;
}

function block(head: string, lines: readonly Line[]): string {
  const body = lines.map((line) => `${line.head} ${line.text}`).join('\n');
  return lines.length === 0 ? `${head} {}` : `${head} {\n${indented(body)}\n}`;
}

function stemOf(name: string): string {
  return plainName(name, 'x').replaceAll('-', '_');
}

/** Makes each line once for each table, and once for each text. */
function lineCache(): (key: string, table: Table<unknown> | null, make: () => Line) => Line {
  const byTable = new Map<Table<unknown> | null, Map<string, Line>>();
  const byText = new Map<string, Line>();
  return (key, table, make) => {
    const known = lookUpOrMake(byTable, table, () => new Map());
    if (!known.has(key)) {
      const line = make();
      const text = `${line.head} ${line.text}`;
      known.set(
        key,
        lookUpOrMake(byText, text, () => line),
      );
    }
    return known.get(key)!;
  };
}

/** With null, a next value persists and anything else is uniform. */
function assignmentOf(slot: Slot, given: Conditional | null, page: Page): Line {
  const { vocabulary } = page;
  const variable = spellingAt(vocabulary, slot);
  const isNext = slotKind(slot) === 'next';
  const stem = stemOf(variable.name);
  if (given === null && isNext) return { head: `${variable.name}' =`, stem, text: variable.name };
  const table = given ?? constantTable(uniformOver(variable.values.length));
  const copies = ({ slot: source, children }: TableNode): boolean =>
    children.every((child, value) => {
      const values = child < 0 ? table.leaves[~child].values : [];
      return values.length === 1 && variable.values[values[0]] === spellingAt(vocabulary, source).values[value];
    });
  const copying = [...table.nodes.entries()].filter(([, node]) => copies(node));
  const text = expressionOf(
    table,
    {
      stem,
      leafText: (row, isInTable) => distributionText(row, variable, vocabulary, isInTable),
      shorthand: new Map(copying.map(([ref, node]) => [ref, slotText(vocabulary, node.slot)])),
    },
    page,
  );
  return {
    head: `${slotText(vocabulary, slot)} ${table.leaves.every(({ values }) => values.length === 1) ? '=' : '~'}`,
    stem,
    text,
  };
}

export function initialBlock(model: Model, page: Page): string[] {
  const lines = model.initial.map((table, variable) => assignmentOf(currentSlot(variable), table, page));
  const needed = lines.filter(({ text }, variable) => text !== 'uniform' && model.states[variable].values.length > 1);
  return needed.length === 0 ? [] : [block('initial', needed)];
}

export function actionBlocks(model: Model, page: Page): string[] {
  const { actions } = model;
  const cached = lineCache();
  const shared: Line[] = [];
  const own = actions.map((): Line[] => []);
  const assign = (slot: Slot, tableOf: (action: Action) => Conditional | null): void => {
    const lineFor = (table: Conditional | null): Line =>
      cached(String(slot), table, () => assignmentOf(slot, table, page));
    const lines = actions.map((action) => lineFor(tableOf(action)));
    const implied = lineFor(null);
    const counts = tally(lines);
    const usual = [...counts.keys()].reduce(
      (best, line) => (counts.get(line)! > (counts.get(best) ?? 0) + Number(best === implied) ? line : best),
      implied,
    );
    if (usual !== implied) shared.push(usual);
    lines.forEach((line, action) => line !== usual && own[action].push(line));
  };
  model.states.forEach((_, variable) => assign(nextSlot(variable), ({ transitions }) => transitions[variable]));
  model.observations.forEach((_, variable) => assign(observationSlot(variable), ({ sensors }) => sensors[variable]));

  const terms = actions.map(({ rewards }) =>
    rewards.map((term) => cached('reward', term, () => rewardOf(term, model, page))),
  );
  const tallies = terms.map(tally);
  for (const [line, count] of actions.length > 1 ? tallies[0] : []) {
    const common = tallies.reduce((least, counts) => Math.min(least, counts.get(line) ?? 0), count);
    for (let copy = 0; copy < common; copy++) shared.push(line);
    for (const counts of common > 0 ? tallies : []) counts.set(line, counts.get(line)! - common);
  }
  tallies.forEach((counts, action) =>
    counts.forEach((count, line) => own[action].push(...Array.from({ length: count }, () => line))),
  );

  defineRepeated(own, actions, page);
  return [
    ...(shared.length > 0 ? [block('default', shared)] : []),
    ...actions.map((action, index) => block(headOf(action, page), own[index])),
  ];
}

function tally(lines: readonly Line[]): Map<Line, number> {
  const counts = new Map<Line, number>();
  for (const line of lines) counts.set(line, (counts.get(line) ?? 0) + 1);
  return counts;
}

function rewardOf(term: Table<number>, { objective }: Model, page: Page): Line {
  const leafText = (reward: number): string => numberText(objective === 'cost' ? 0 - reward : reward);
  return {
    head: objective,
    stem: objective,
    text: expressionOf(term, { stem: objective, leafText, shorthand: new Map() }, page),
  };
}

/** A long expression that several actions have is said once, under the name of the first. */
function defineRepeated(own: readonly (readonly Line[])[], actions: readonly Action[], page: Page): void {
  const counts = tally(own.flat());
  own.forEach((lines, action) => {
    for (const line of lines) {
      if (counts.get(line)! > 1 && line.text.includes('\n'))
        line.text = define(page, `${line.stem}_as_in_${stemOf(actions[action].name)}`, line.text);
    }
  });
}

/** An empty range, for an action that is never allowed. */
const NO_STAGE = '1..0';

function headOf({ name, stages, when }: Action, page: Page): string {
  const ranges = stages?.map(({ from, to }) => (from === to ? from : `${from}..${to}`)).join(', ');
  const condition = when ? ` when ${conditionOf(when, `${stemOf(name)}_allowed`, page)}` : '';
  return `action ${quoteName(name)}${ranges === undefined ? '' : ` at ${ranges || NO_STAGE}`}${condition}`;
}
