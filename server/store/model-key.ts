import { createHash } from 'node:crypto';
import { solvingOptionsOf } from '../../src/analysis/question.ts';
import type { Model } from '../../src/model/model.ts';
import type { JobSpec } from '../../src/node/jobs/messages.ts';
import { oncePer } from '../../src/support/memo.ts';

const hashOf = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 40);

/** Actions share tables, and each is read once. */
const tableHash = oncePer((table: object) => hashOf(JSON.stringify(table)));

/** All that a model says but its names. Unlike a policy file's fingerprint it tells apart any two that may be solved differently. */
const modelHash = oncePer((model: Model) => {
  const sizes = (variables: Model['observations']): unknown =>
    variables.map((variable) => ({ ...variable, values: variable.values.length }));
  const sized = { ...model, states: sizes(model.states), observations: sizes(model.observations) };
  return hashOf(
    JSON.stringify(sized, (field, value) => (field === 'name' ? undefined : value?.nodes ? tableHash(value) : value)),
  );
});

/** Jobs with the same key can build on each other's work. */
export function modelKey(spec: JobSpec): string {
  return hashOf(JSON.stringify([modelHash(spec.problem.model), solvingOptionsOf(spec)]));
}
