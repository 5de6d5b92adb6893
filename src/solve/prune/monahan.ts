import type { Engine } from '../../engine/engine.ts';
import { checkDeadline } from '../../support/deadline.ts';
import { TooLargeError } from '../../support/errors.ts';
import { type ActionTerms, type BackedUpVector, checkMemory, DEFAULT_MAX_BYTES, sumOfChoices } from './backup.ts';
import { prune } from './prune.ts';

export const MAX_MONAHAN_PLANS = 200_000;

/** Monahan's enumeration: list every plan, then prune once. It is a cross-check, and serves small backups only. */
export function monahan(
  actions: readonly ActionTerms[],
  tolerance: number,
  engine: Engine,
  maxBytes = DEFAULT_MAX_BYTES,
): BackedUpVector[] {
  const total = actions.reduce((count, terms) => count + planCount(terms), 0);
  if (total > MAX_MONAHAN_PLANS) {
    throw new TooLargeError(
      `Monahan's enumeration would list ${total.toLocaleString('en')} vectors, ` +
        `and its limit is ${MAX_MONAHAN_PLANS.toLocaleString('en')}`,
    );
  }
  for (const { reward, projected } of actions) checkMemory(total, reward.length, projected.length, maxBytes);
  const plans = actions.flatMap((terms, action) =>
    Array.from({ length: planCount(terms) }, (_, plan) => {
      checkDeadline(engine.deadline);
      const choices = choicesOf(terms, plan);
      return { action, values: sumOfChoices(terms, choices), choices };
    }),
  );
  const vectors = plans.map(({ values }) => values);
  return prune(vectors, tolerance, engine).map((index) => plans[index]);
}

function planCount({ projected }: ActionTerms): number {
  return projected.reduce((count, vectors) => count * vectors.length, 1);
}

/** The digits of a plan's number, with the first outcome the most significant. */
function choicesOf({ projected }: ActionTerms, plan: number): Int32Array {
  const choices = new Int32Array(projected.length);
  for (let outcome = projected.length - 1, rest = plan; outcome >= 0; outcome--) {
    choices[outcome] = rest % projected[outcome].length;
    rest = Math.floor(rest / projected[outcome].length);
  }
  return choices;
}
