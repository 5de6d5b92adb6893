// What one policy earns with no correlation, with KL's choice and with ours, under one budget.

import { policyWithScheme } from '../../../src/agent/one-scheme.ts';
import { measureValue } from '../../../src/evaluate/measure-value.ts';
import type { Marginal } from '../../../src/model/approximation.ts';
import type { Policy } from '../../../src/model/value-function.ts';
import { createEngine } from '../../../src/node/threads/create-engine.ts';
import { storedNumbers } from '../../../src/schemes/stored-numbers.ts';
import { closestScheme } from '../../../src/search/distance/closest-scheme.ts';
import { adviceFromStart } from '../../../src/search/start/advice.ts';
import { deadlineIn } from '../../../src/support/deadline.ts';

/** The budget allows a pair for every so many variables. */
const VARIABLES_PER_PAIR = 4;
const SEARCH_SECONDS = 10;
const RUNS = 1000;
/** Neither search has seen these runs. */
const FRESH_SEED = 2014;

export interface Earning {
  readonly numbers: number;
  readonly value: number;
  readonly halfWidth: number;
}

export async function atEqualCost({
  model,
  valueFunction,
}: Policy): Promise<[none: Earning, kl: Earning, ours: Earning]> {
  const engine = await createEngine({});
  const limits = { constraints: Math.round(model.states.length * (1 + 1 / VARIABLES_PER_PAIR)), marginal: 2 };
  const kl = closestScheme(model, valueFunction, 'kl', limits, deadlineIn(SEARCH_SECONDS))!;
  const searching = { ...engine, deadline: deadlineIn(SEARCH_SECONDS) };
  const { best } = adviceFromStart({ model, valueFunction }, { limits, seed: 0, work: Infinity }, searching);
  const earningOf = (marginals: readonly Marginal[]): Earning => {
    const { value, valueInterval } = measureValue(
      policyWithScheme({ model, valueFunction }, marginals),
      { seed: FRESH_SEED, runs: RUNS },
      engine,
    );
    return { numbers: storedNumbers(model, marginals), value, halfWidth: (valueInterval[1] - valueInterval[0]) / 2 };
  };
  return [earningOf([]), earningOf(kl), earningOf(best)];
}
