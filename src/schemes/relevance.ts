// Which variables a decision can depend on, read from the network: the ancestors of the rewards that differ between
// plans, and whatever can carry news of them. It is the analogue of requisite nodes in an influence diagram
// (Shachter 1998), over all stages at once. It looks at which variables a table reads, never at its numbers.
// Unlike `influencesOf`, which keeps all that a value depends on, it drops what is known or adds the same to every plan.

import type { Model } from '../model/model.ts';
import { variablesRead } from '../model/network.ts';
import type { Table } from '../model/table.ts';
import { lookUpOrMake, oncePer } from '../support/memo.ts';
import { knownVariables, parentsOf } from './known-variables.ts';

interface Relevance {
  /** The variables, not always known, whose joint distribution is all that a best decision needs. Ascending. */
  readonly needed: readonly number[];
  /** Those and their causes in the initial belief, with all that these depend on later. */
  readonly withCauses: readonly number[];
}

export const relevanceOf = oncePer((model: Model): Relevance => {
  const known = knownVariables(model);
  const moves = model.states.map((_, variable) => [...new Set(model.actions.map((a) => a.transitions[variable]))]);
  const laterParents = moves.map((tables) => [...new Set(tables.flatMap((table) => (table ? parentsOf(table) : [])))]);
  const allParents = laterParents.map((parents, variable) => [...parents, ...parentsOf(model.initial[variable])]);
  const inDoubt = (variables: Iterable<number>): number[] => [...variables].filter((variable) => !known[variable]);
  const hiddenAncestors = (seeds: readonly number[], parents: readonly (readonly number[])[]): number[] =>
    inDoubt(reach(inDoubt(seeds), (variable) => inDoubt(parents[variable]))).sort((a, b) => a - b);

  const isControlled = (variable: number): boolean => moves[variable].length > 1;
  const paying = reach(decisiveVariables(model, laterParents, isControlled), (variable) => laterParents[variable]);
  const sensors = new Set(model.actions.flatMap((action) => action.sensors.filter((sensor) => sensor !== null)));
  const evidence = [
    ...[...sensors].map((sensor) => ({ read: parentsOf(sensor), ever: parentsOf(sensor) })),
    ...laterParents.flatMap((read, variable) => (known[variable] ? { read, ever: allParents[variable] } : [])),
  ].map(({ read, ever }) => ({ read, causes: hiddenAncestors(ever, allParents) }));

  // Evidence matters once it shares a cause with something that does.
  const linked = new Set(hiddenAncestors([...paying], allParents));
  const heard = new Set<(typeof evidence)[number]>();
  for (let size = -1; size < linked.size;) {
    size = linked.size;
    for (const item of evidence) {
      if (heard.has(item) || !item.causes.some((cause) => linked.has(cause))) continue;
      heard.add(item);
      for (const cause of item.causes) linked.add(cause);
    }
  }
  return {
    needed: hiddenAncestors([...paying, ...[...heard].flatMap(({ read }) => read)], laterParents),
    withCauses: [...linked].sort((a, b) => a - b),
  };
});

/** What conditions on actions and rewards read, less the terms that add the same to every plan. */
function decisiveVariables(
  { actions }: Model,
  parents: readonly (readonly number[])[],
  isControlled: (variable: number) => boolean,
): number[] {
  const uses = new Map<string, { term: Table<number>; byAction: Uint32Array }>();
  const usesOf = oncePer((term: Table<number>) => {
    const unused = () => ({ term, byAction: new Uint32Array(actions.length) });
    return lookUpOrMake(uses, JSON.stringify(term), unused).byAction;
  });
  actions.forEach(({ rewards }, action) => {
    for (const term of rewards) if (term.nodes.length > 0) usesOf(term)[action]++;
  });

  const read = actions.flatMap(({ when }) => (when ? parentsOf(when) : []));
  for (const { term, byAction } of uses.values()) {
    const signals = variablesRead(term, 'observation');
    const sensed = signals.flatMap((signal) =>
      actions.flatMap(({ sensors }) => (sensors[signal] ? parentsOf(sensors[signal]) : [])),
    );
    const isSameForAll =
      signals.length === 0 &&
      byAction.every((count) => count === byAction[0]) &&
      ![...reach(parentsOf(term), (variable) => parents[variable])].some(isControlled);
    if (!isSameForAll) read.push(...parentsOf(term), ...new Set(sensed));
  }
  return read;
}

function reach(seeds: Iterable<number>, next: (variable: number) => readonly number[]): Set<number> {
  const reached = new Set(seeds);
  // A set's iterator also meets what is added on the way.
  for (const variable of reached) for (const other of next(variable)) reached.add(other);
  return reached;
}
