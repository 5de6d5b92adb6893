// The factors of a belief update, as sets of variables without numbers. Known variables are constants to the agent, so
// a table that reads one hidden variable here and another there, as a known position says, ties neither to the other.

import { type Action, type Model, visibleVariables } from '../model/model.ts';
import { initialOrder } from '../model/network.ts';
import { currentSlot, nextSlot, type Slot, slotKind, slotVariable } from '../model/slot.ts';
import { rebuiltTable } from '../model/table-paths.ts';
import { slotsOf, type Table, type TableRef } from '../model/table.ts';
import { lookUpOrMake, oncePer } from '../support/memo.ts';
import { knownVariables } from './known-variables.ts';

/** Nodes times values that one table may take to split by its known variables. Past it, the table ties all it reads. */
const MAX_SPLIT_WORK = 2e5;

/** One step of inference. A node is a variable v of the new belief, or ~v for a value of v that is summed out. */
export interface Ties {
  /** The variables of the belief before that are summed out. The others keep their values. */
  readonly replaced: ReadonlySet<number>;
  /** The nodes that each factor reads. */
  readonly factors: readonly (readonly number[])[];
}

/** The initial belief over the tracked variables, given the visible ones. */
export function initialTies(model: Model, tracked: ReadonlySet<number>): Ties {
  const known = knownVariables(model);
  const nodeOf = (slot: Slot): number => (tracked.has(slotVariable(slot)) ? slotVariable(slot) : ~slotVariable(slot));
  const visible = visibleVariables(model);
  const factors = initialOrder(model, [...tracked, ...visible]).flatMap((variable) =>
    scopesIn(model)(model.initial[variable]).map((scope) =>
      (known[variable] ? scope : [...scope, currentSlot(variable)]).map(nodeOf),
    ),
  );
  return { replaced: new Set(), factors };
}

/** An action and what is seen after it. The tracked variables include their own parents, known ones apart. */
export function stepTies(model: Model, { transitions, sensors }: Action, tracked: ReadonlySet<number>): Ties {
  const known = knownVariables(model);
  const scopesOf = scopesIn(model);
  const nodeOf = (slot: Slot): number => {
    const variable = slotVariable(slot);
    return slotKind(slot) === 'current' && transitions[variable] !== null ? ~variable : variable;
  };
  const replaced = new Set<number>();
  const factors: number[][] = [];
  const addEvidence = (table: Table<unknown>): void => {
    for (const scope of scopesOf(table))
      if (scope.length > 1 && scope.every((slot) => tracked.has(slotVariable(slot)))) factors.push(scope.map(nodeOf));
  };
  transitions.forEach((table, variable) => {
    if (table === null) return;
    if (known[variable]) return addEvidence(table);
    if (!tracked.has(variable)) return;
    replaced.add(variable);
    for (const scope of scopesOf(table)) factors.push([...scope, nextSlot(variable)].map(nodeOf));
  });
  for (const sensor of sensors) if (sensor !== null) addEvidence(sensor);
  return { replaced, factors };
}

/** For each table, the sets of slots in doubt that it can read together once the known variables have their values. */
const scopesIn = oncePer((model: Model) => {
  const known = knownVariables(model);
  const isKnown = (slot: Slot): boolean => known[slotVariable(slot)];
  return oncePer((table: Table<unknown>): Slot[][] => {
    const whole = slotsOf(table).filter((slot) => !isKnown(slot));
    if (whole.length < 2) return [whole];
    const scopes = new Map<string, Slot[]>();
    const pending = new Map([['', table]]);
    let work = 0;
    for (const part of pending.values()) {
      const split = part.nodes.findLast(({ slot }) => isKnown(slot));
      if (split === undefined) {
        scopes.set(slotsOf(part).join(), slotsOf(part));
        continue;
      }
      if ((work += part.nodes.length * split.children.length) > MAX_SPLIT_WORK) return [whole];
      for (const value of split.children.keys()) {
        const rest = restricted(part, split.slot, value);
        lookUpOrMake(pending, JSON.stringify(rest.nodes), () => rest);
      }
    }
    return [...scopes.values()];
  });
});

/** The table's form where a slot has one value. Its leaves only tell which are equal. */
function restricted(table: Table<unknown>, slot: Slot, value: number): Table<TableRef> {
  const nodes = table.nodes.map((node) => (node.slot === slot ? { slot, children: [node.children[value]] } : node));
  return rebuiltTable({ ...table, nodes }, table.root, (leaf) => leaf);
}
