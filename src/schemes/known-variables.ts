// Variables that the agent always knows, though the model may not call them visible. They take part in no
// correlation. The test reads the tables' form alone, so it misses a variable that is known only on reachable states.

import type { Action, Conditional, Model } from '../model/model.ts';
import { variablesRead } from '../model/network.ts';
import type { Table } from '../model/table.ts';
import { oncePer } from '../support/memo.ts';

/** By state variable: whether every history from the model's own start leaves it a single value. */
export const knownVariables = oncePer((model: Model): readonly boolean[] => {
  const known = model.states.map(() => true);
  const follows = (table: Conditional | null): boolean =>
    table === null || (isDeterministic(table) && parentsOf(table).every((parent) => known[parent]));
  const revealed = model.actions.map(revealedBy);
  const changes = model.states.map((_, variable) => [
    ...new Set(
      model.actions.flatMap(({ transitions }, at) => (revealed[at].has(variable) ? [] : transitions[variable])),
    ),
  ]);

  for (let doubted = true; doubted;) {
    doubted = false;
    model.states.forEach(({ visible }, variable) => {
      if (!known[variable] || visible || (follows(model.initial[variable]) && changes[variable].every(follows))) return;
      known[variable] = false;
      doubted = true;
    });
  }
  return known;
});

/** The state variables that a table reads, now or next. */
export const parentsOf = oncePer((table: Table<unknown>): readonly number[] => [
  ...new Set([...variablesRead(table, 'current'), ...variablesRead(table, 'next')]),
]);

function isDeterministic({ leaves }: Conditional): boolean {
  return leaves.every(({ values }) => values.length === 1);
}

/** The variables that have a sensor of their own, on which no two values can look alike. */
function revealedBy({ sensors }: Action): Set<number> {
  return new Set(
    sensors.flatMap((sensor) => {
      if (sensor === null || sensor.nodes.length !== 1) return [];
      const [variable] = parentsOf(sensor);
      const signals = sensor.nodes[0].children.flatMap((child) => sensor.leaves[~child].values);
      return new Set(signals).size === signals.length ? [variable] : [];
    }),
  );
}
