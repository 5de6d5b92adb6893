// Which variables can matter within the horizon, by going back from the rewards and from what is seen, one stage at a
// time. It looks at which variables a table reads, never at its numbers. Leaving the others out changes no value.

import type { Model } from './model.ts';
import { variablesRead } from './network.ts';

export interface Influences {
  /** The variables whose current values can affect a reward, or what is seen later. */
  readonly lasting: ReadonlySet<number>;
  /** The variables whose next values are needed at some step. */
  readonly moved: ReadonlySet<number>;
}

/** `alsoRead` matter at every decision in any case. The variables of one of the `groups` matter together. */
export function influencesOf(
  { states, actions, horizon }: Model,
  alsoRead: readonly number[] = [],
  groups: readonly (readonly number[])[] = [],
): Influences {
  const tables = [...new Set(actions.flatMap(({ rewards, sensors, when }) => [...rewards, ...sensors, when ?? null]))];
  const lasting = new Set([...alsoRead, ...tables.flatMap((table) => variablesRead(table, 'current'))]);
  const moved = new Set<number>();
  const addPartners = (): void => {
    // An iterator also meets what is added on the way.
    for (const variable of lasting) {
      for (const group of groups) if (group.includes(variable)) for (const other of group) lasting.add(other);
    }
  };
  addPartners();
  const visible = [...states.keys()].filter((variable) => states[variable].visible);
  let wanted = [...visible, ...tables.flatMap((table) => variablesRead(table, 'next'))];
  for (let stage = 0; stage < (horizon ?? Infinity); stage++) {
    for (const variable of wanted) {
      if (moved.has(variable)) continue;
      moved.add(variable);
      for (const table of new Set(actions.map(({ transitions }) => transitions[variable]))) {
        for (const parent of table === null ? [variable] : variablesRead(table, 'current')) lasting.add(parent);
        wanted.push(...variablesRead(table, 'next'));
      }
    }
    addPartners();
    wanted = [...lasting].filter((variable) => !moved.has(variable));
    if (wanted.length === 0) break;
  }
  return { lasting, moved };
}
