// Monahan's enumeration (1982): list every plan, then prune once. The plans grow exponentially with the outcomes, so it
// serves small backups only, as a cross-check.

import type { Engine } from '../../engine.ts';
import { TooLargeError } from '../../../support/errors.ts';
import { grouped } from '../../../support/words.ts';
import { type ActionTerms, type Backup, checkMemory, DEFAULT_MAX_BYTES } from './backup.ts';
import { keptPlans, type Plans, vectorsOf } from './plans.ts';
import { surfaceOf } from './prune.ts';

const MAX_MONAHAN_PLANS = 200_000;

export function monahan(
  actions: readonly ActionTerms[],
  tolerance: number,
  engine: Engine,
  maxBytes = DEFAULT_MAX_BYTES,
): Backup {
  const total = actions.reduce((count, terms) => count + planCount(terms), 0);
  if (total > MAX_MONAHAN_PLANS) {
    throw new TooLargeError(
      `Monahan's enumeration would list ${grouped(total)} vectors, and its limit is ${grouped(MAX_MONAHAN_PLANS)}`,
    );
  }
  for (const { reward, projected } of actions) checkMemory(total, reward.length, projected.length, maxBytes);
  const plans = actions.map(allPlans);
  const vectors = vectorsOf(actions, plans);
  const { kept, error } = surfaceOf({ vectors, tolerance }, engine);
  return { vectors: keptPlans(plans, vectors, kept), error };
}

function planCount({ projected }: ActionTerms): number {
  return projected.reduce((product, { count }) => product * count, 1);
}

/** A plan's choices are the digits of its number, with the first outcome the most significant. */
function allPlans(terms: ActionTerms, action: number): Plans {
  const { projected } = terms;
  const count = planCount(terms);
  const choices = new Int32Array(count * projected.length);
  for (let plan = 0; plan < count; plan++) {
    for (let outcome = projected.length - 1, rest = plan; outcome >= 0; outcome--) {
      choices[plan * projected.length + outcome] = rest % projected[outcome].count;
      rest = Math.floor(rest / projected[outcome].count);
    }
  }
  return { action, count, choices };
}
