import {
  type Action,
  type Conditional,
  type Distribution,
  type Model,
  type Variable,
  variableAt,
} from '../../model/model.ts';
import { initialOrder, slotsRead, transitionOrder, variablesRead } from '../../model/network.ts';
import { type Slot, slotKind, type SlotKind, slotVariable } from '../../model/slot.ts';
import { mapLeaves, type Table } from '../../model/table.ts';
import { oncePer } from '../../support/memo.ts';
import type { Field } from './field.ts';
import type { ActionTables, FormatVersion } from './format.ts';

type Variables = Pick<Model, 'states' | 'observations'>;

/** Gives the stored table that a field names, if it reads only the slots that it may. */
export type TableReader<Leaf> = (field: Field, mayRead: (slot: Slot) => boolean) => Table<Leaf>;

export function parseModel(
  file: Field,
  version: FormatVersion,
): { readonly model: Model; readonly tableAt: TableReader<number> } {
  const stored = file.get('model');
  const states = named(stored.get('states'), (state) => ({
    ...variableOf(state),
    visible: state.get('visible').oneOf(true, false),
  }));
  const variables = { states, observations: named(stored.get('observations'), variableOf) };
  const tableAt = tableReader(file.get('tables'), variables, (leaf) => leaf.number());
  const storedConditional = tableReader(file.get('conditionals'), variables, distributionAt);
  const conditionalAt = (field: Field, { name, values }: Variable, ...kinds: SlotKind[]): Conditional => {
    const table = storedConditional(field, (slot) => kinds.includes(slotKind(slot)));
    field.require(
      table.leaves.every((leaf) => leaf.values.at(-1)! < values.length),
      `name a distribution over the values of ${name}`,
    );
    return table;
  };
  const listReader = <Item>(name: keyof ActionTables, read: (item: Field, place: number) => Item, length?: number) =>
    version === 1
      ? (action: Field): (Item | null)[] => placesOf(action.get(name), read, length)
      : changesReader(name, placesOf(stored.get('usualAction').get(name), read, length), read);
  const { observations } = variables;
  const transitionsOf = listReader(
    'transitions',
    (item, at) => conditionalAt(item, states[at], 'current', 'next'),
    states.length,
  );
  const sensorsOf = listReader(
    'sensors',
    (item, at) => conditionalAt(item, observations[at], 'next'),
    observations.length,
  );
  const rewardsOf = listReader('rewards', (term) => tableAt(term, () => true));
  const conditionOf = oncePer((table: Table<number>) => mapLeaves(table, (leaf) => leaf === 1));
  const conditionAt = (field: Field): Table<boolean> => {
    const table = tableAt(field, (slot) => slotKind(slot) === 'current' && states[slotVariable(slot)].visible);
    field.require(
      table.leaves.every((leaf) => leaf === 0 || leaf === 1),
      'name a table of 0 and 1',
    );
    return conditionOf(table);
  };

  const actionAt = (field: Field): Action => {
    const when = version === 1 ? null : field.get('when').orNull(conditionAt);
    const action = {
      name: field.get('name').text(),
      stages: field
        .get('stages')
        .orNull((ranges) =>
          ranges.list((range) => ({ from: range.get('from').integer(1), to: range.get('to').integer(1) })),
        ),
      ...(when && { when }),
      transitions: transitionsOf(field),
      sensors: sensorsOf(field),
      rewards: rewardsOf(field).filter((term) => term !== null),
    };
    if (action.transitions.some((table) => table !== null && readsNext(table))) {
      requireNoCycle(field.get('transitions'), action.transitions, transitionOrder(action), 'next');
    }
    return action;
  };
  const model: Model = {
    name: stored.get('name').text(),
    horizon: stored.get('horizon').orNull((horizon) => horizon.integer(1)),
    discount: stored.get('discount').number(0, 1),
    objective: stored.get('objective').oneOf('reward', 'cost'),
    ...variables,
    initial: stored.get('initial').list((item, at) => conditionalAt(item, states[at], 'current'), states.length),
    actions: named(stored.get('actions'), actionAt),
  };
  stored.get('discount').require(model.horizon !== null || model.discount < 1, 'be below 1 on an infinite horizon');
  requireNoCycle(stored.get('initial'), model.initial, initialOrder(model), 'current');
  return { model, tableAt };
}

const readsNext = oncePer((table: Conditional) => variablesRead(table, 'next').length > 0);

function placesOf<Item>(list: Field, read: (item: Field, place: number) => Item, length?: number): (Item | null)[] {
  return list.list((item, place) => item.orNull(() => read(item, place)), length);
}

/** Reads one of an action's lists from its changes to the usual one. */
function changesReader<Item>(
  name: keyof ActionTables,
  usual: readonly (Item | null)[],
  read: (item: Field, place: number) => Item,
): (action: Field) => (Item | null)[] {
  return (action) => {
    const own = usual.slice();
    for (const [at, item] of action.get(name).list((change) => change.list((part) => part, 2))) {
      const place = at.integer(0, usual.length - 1);
      own[place] = item.orNull(() => read(item, place));
    }
    return own;
  };
}

function named<Item extends { readonly name: string }>(field: Field, read: (item: Field) => Item): Item[] {
  const items = field.list(read);
  field.require(new Set(items.map(({ name }) => name)).size === items.length, 'use each name once');
  return items;
}

function variableOf(field: Field): Variable {
  return { name: field.get('name').text(), values: field.get('values').filledList((value) => value.text()) };
}

function distributionAt(field: Field): Distribution {
  const values = field.get('values').indices(Infinity);
  return { values, probabilities: field.get('probabilities').probabilities(values.length) };
}

function tableReader<Leaf>(stored: Field, variables: Variables, leafAt: (leaf: Field) => Leaf): TableReader<Leaf> {
  const tables = stored.list((field) => tableOf(field, variables, leafAt));
  return (field, mayRead) => {
    const table = field.from(tables);
    const stray = slotsRead(table).find((slot) => !mayRead(slot));
    if (stray !== undefined)
      field.refuse(`not read the ${slotKind(stray)} value of ${variableAt(variables, stray).name}`);
    return table;
  };
}

function tableOf<Leaf>(field: Field, variables: Variables, leafAt: (leaf: Field) => Leaf): Table<Leaf> {
  const leaves = field.get('leaves').filledList(leafAt);
  const nodes = field.get('nodes').list((node, index) => {
    const [slot, ...children] = node.filledList((item, at) =>
      at === 0 ? item.integer(0) : item.integer(-leaves.length, index - 1),
    );
    const variable: Variable | undefined = variableAt(variables, slot);
    node.require(
      variable?.values.length === children.length,
      "hold a variable's slot and a child for each of its values",
    );
    return { slot, children };
  });
  return { root: field.get('root').integer(-leaves.length, nodes.length - 1), nodes, leaves };
}

function requireNoCycle(
  field: Field,
  network: readonly (Conditional | null)[],
  order: readonly number[],
  kind: SlotKind,
): void {
  const placed = new Set<number>();
  for (const variable of order) {
    field.require(
      variablesRead(network[variable], kind).every((parent) => placed.has(parent)),
      'have no cycle',
    );
    placed.add(variable);
  }
}
