import {
  type Action,
  type Conditional,
  type Distribution,
  type Model,
  type Variable,
  variableAt,
} from '../../model/model.ts';
import { initialOrder, transitionOrder, variablesRead } from '../../model/network.ts';
import { type Slot, slotKind, type SlotKind } from '../../model/slot.ts';
import { slotsOf, type Table } from '../../model/table.ts';
import type { Field } from './field.ts';

type Variables = Pick<Model, 'states' | 'observations'>;

/** Gives the stored table that a field names, if it reads only the slots that it may. */
export type TableReader<Leaf> = (field: Field, mayRead: (slot: Slot) => boolean) => Table<Leaf>;

export function parseModel(file: Field): { readonly model: Model; readonly tableAt: TableReader<number> } {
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
  const network = (field: Field, of: readonly Variable[], ...kinds: SlotKind[]): (Conditional | null)[] =>
    field.list((item, at) => item.orNull(() => conditionalAt(item, of[at], ...kinds)), of.length);

  const actionAt = (field: Field): Action => {
    const action = {
      name: field.get('name').text(),
      stages: field
        .get('stages')
        .orNull((ranges) =>
          ranges.list((range) => ({ from: range.get('from').integer(1), to: range.get('to').integer(1) })),
        ),
      transitions: network(field.get('transitions'), states, 'current', 'next'),
      sensors: network(field.get('sensors'), variables.observations, 'next'),
      rewards: field.get('rewards').list((term) => tableAt(term, () => true)),
    };
    requireNoCycle(field.get('transitions'), action.transitions, transitionOrder(action), 'next');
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
  const tables = stored.list((field) => {
    const table = tableOf(field, variables, leafAt);
    return { table, slots: slotsOf(table) };
  });
  return (field, mayRead) => {
    const { table, slots } = field.from(tables);
    const stray = slots.find((slot) => !mayRead(slot));
    if (stray !== undefined)
      field.require(false, `not read the ${slotKind(stray)} value of ${variableAt(variables, stray).name}`);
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
