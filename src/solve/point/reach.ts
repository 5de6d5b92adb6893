import { certainly, type Model } from '../../model/model.ts';
import { initialOrder, variablesRead } from '../../model/network.ts';
import { constantTable } from '../../model/table.ts';

export interface Reach {
  /**
   * It has the same value, and its value functions serve the original, since all variables keep their places. Those
   * that cannot matter within the horizon have one value, and those that matter only at the start never change.
   */
  readonly model: Model;
  /** The variables whose current values can affect a reward, or what is seen later. */
  readonly lasting: ReadonlySet<number>;
}

export function withinReach(model: Model): Reach {
  const { lasting, moved } = influences(model);
  const kept = new Set(initialOrder(model, [...lasting, ...moved]));
  const states = model.states.map((state, variable) => (kept.has(variable) ? state : { ...state, values: ['any'] }));
  const initial = model.initial.map((table, variable) => (kept.has(variable) ? table : constantTable(certainly(0))));
  const actions = model.actions.map((action) => ({
    ...action,
    transitions: action.transitions.map((table, variable) => (moved.has(variable) ? table : null)),
  }));
  return { model: { ...model, states, initial, actions }, lasting };
}

/** Goes back from the rewards and from what is seen, one stage at a time. The next values of `moved` are needed. */
function influences({ states, actions, horizon }: Model): { lasting: Set<number>; moved: Set<number> } {
  const tables = [...new Set(actions.flatMap(({ rewards, sensors, when }) => [...rewards, ...sensors, when ?? null]))];
  const lasting = new Set(tables.flatMap((table) => variablesRead(table, 'current')));
  const moved = new Set<number>();
  const visible = [...states.keys()].filter((variable) => states[variable].visible);
  let wanted = [...visible, ...tables.flatMap((table) => variablesRead(table, 'next'))];
  for (let stage = 0; stage < (horizon ?? Infinity); stage++) {
    // An array's iterator also meets what is added on the way.
    for (const variable of wanted) {
      if (moved.has(variable)) continue;
      moved.add(variable);
      for (const table of new Set(actions.map(({ transitions }) => transitions[variable]))) {
        for (const parent of table === null ? [variable] : variablesRead(table, 'current')) lasting.add(parent);
        wanted.push(...variablesRead(table, 'next'));
      }
    }
    wanted = [...lasting].filter((variable) => !moved.has(variable));
    if (wanted.length === 0) break;
  }
  return { lasting, moved };
}
