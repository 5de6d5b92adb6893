import { createHash } from 'node:crypto';
import { solvingOptionsOf } from '../../src/analysis/question.ts';
import type { Model, Variable } from '../../src/model/model.ts';
import type { JobSpec } from '../../src/node/jobs/messages.ts';
import { lookUpOrMake, oncePer } from '../../src/support/memo.ts';

/** All that a model says but its names. Unlike a policy file's fingerprint, it rounds no number. */
const modelHash = oncePer((model: Model) => {
  // Thousands of actions may share a table, which is written once.
  const tables = new Map<object | null, number>();
  const numbered = (list: readonly (object | null)[]): number[] =>
    list.map((table) => lookUpOrMake(tables, table, () => tables.size));
  const sized = (variable: Variable): unknown => ({ ...variable, name: null, values: variable.values.length });
  const outline = {
    ...model,
    name: null,
    states: model.states.map(sized),
    observations: model.observations.map(sized),
    actions: model.actions.map((action) => ({
      ...action,
      name: null,
      transitions: numbered(action.transitions),
      sensors: numbered(action.sensors),
      rewards: numbered(action.rewards),
    })),
  };
  const hash = createHash('sha256').update(JSON.stringify(outline));
  for (const table of tables.keys()) hash.update(JSON.stringify(table));
  return hash.digest('hex');
});

/** Jobs with the same key can build on each other's work. */
export function modelKey(spec: JobSpec): string {
  return createHash('sha256')
    .update(JSON.stringify([modelHash(spec.problem.model), solvingOptionsOf(spec)]))
    .digest('hex');
}
