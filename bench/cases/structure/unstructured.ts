// Models in which no two states are alike.

import { seededRandom } from '../../../src/support/random.ts';

const ACTIONS = ['a', 'b', 'c'];

/** Every variable, the sensor and the reward read all variables, each with a weight of its own. */
export function tangledText(variables: number, horizon: number): string {
  const random = seededRandom(1);
  const names = Array.from({ length: variables }, (_, at) => `X${at}`);
  const mean = (prime: string, own?: string): string => {
    const weights = names.map((name) => random() ** 3 + (name === own ? 2 : 0));
    const total = weights.reduce((sum, weight) => sum + weight, 0.01);
    return names.map((name, at) => `(if ${name}${prime} then ${weights[at] / total} else 0)`).join(' + ');
  };
  const actions = ACTIONS.map((action, at) => [
    `action ${action} {`,
    ...names.map((name) => `${name}' ~ bernoulli(0.001 + ${mean('', name)})`),
    `Seen ~ bernoulli(0.001 + ${mean("'", names[at])})`,
    `reward ${mean('')}`,
    '}',
  ]);
  const header = [`model Tangled horizon ${horizon}`, `state ${names.join(', ')}: bool`, 'observation Seen: bool'];
  return [...header, ...actions.flat()].join('\n');
}

/** One variable with dense random tables, as a .pomdp file. */
export function denseText(states: number): string {
  const random = seededRandom(2);
  const row = (length: number): string => {
    const weights = Array.from({ length }, () => random() ** 8 + 1e-4);
    const total = weights.reduce((sum, weight) => sum + weight);
    return weights.map((weight) => weight / total).join(' ');
  };
  const each = (line: (state: number) => string): string[] => Array.from({ length: states }, (_, state) => line(state));
  const actions = ACTIONS.flatMap((action) => [
    `T: ${action}`,
    ...each(() => row(states)),
    `O: ${action}`,
    ...each(() => row(2)),
    ...each((state) => `R: ${action} : ${state} : * : * ${random()}`),
  ]);
  const header = ['discount: 0.95', 'values: reward', `states: ${states}`, `actions: ${ACTIONS.join(' ')}`];
  return [...header, 'observations: 2', ...actions].join('\n');
}
