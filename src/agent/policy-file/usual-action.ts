// Version 2 stores each action as its differences from the usual one, since thousands of joint actions share most of
// their tables.

import { maximum } from '../../model/vector-math.ts';
import type { ActionTables, Changes } from './format.ts';

type Indices = readonly (number | null)[];

/** At each place of each list, what most actions have there. */
export function usualTables(actions: readonly ActionTables[]): ActionTables {
  return {
    transitions: usualList(actions.map(({ transitions }) => transitions)),
    sensors: usualList(actions.map(({ sensors }) => sensors)),
    rewards: usualList(actions.map(({ rewards }) => rewards)),
  };
}

export function changesFrom(usual: Indices, own: Indices): Changes {
  const changes: [number, number | null][] = [];
  for (let place = 0; place < usual.length; place++) {
    if ((own[place] ?? null) !== usual[place]) changes.push([place, own[place] ?? null]);
  }
  return changes;
}

function usualList(lists: readonly Indices[]): Indices {
  const length = maximum(
    lists.map((list) => list.length),
    0,
  );
  // Boyer and Moore's majority vote. Where no item has a majority, any does about as well.
  const [usual, leads] = [Array<number | null>(length).fill(null), new Int32Array(length)];
  for (const list of lists) {
    for (let place = 0; place < length; place++) {
      if (leads[place] === 0) usual[place] = list[place] ?? null;
      leads[place] += usual[place] === (list[place] ?? null) ? 1 : -1;
    }
  }
  return usual;
}
