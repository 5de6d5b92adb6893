import { pickedRows, rowOf, type Rows, zeroRows } from '../../../model/rows.ts';
import type { ActionTerms, BackedUpVector } from './backup.ts';

/** Some of one action's plans. */
export interface Plans {
  readonly action: number;
  readonly count: number;
  /** By plan, then by outcome: the vector of the next stage. */
  readonly choices: Int32Array;
}

/** The vectors of all the plans, in order. */
export function vectorsOf(terms: readonly ActionTerms[], all: readonly Plans[]): Rows {
  const total = all.reduce((sum, { count }) => sum + count, 0);
  const vectors = zeroRows(total, terms[0].reward.length);
  let start = 0;
  for (const plans of all) {
    writeVectors(terms[plans.action], plans, vectors.cells.subarray(start, (start += plans.count * vectors.width)));
  }
  return vectors;
}

function writeVectors({ reward, projected }: ActionTerms, { count, choices }: Plans, target: Float64Array): void {
  const width = reward.length;
  for (let plan = 0; plan < count; plan++) {
    target.set(reward, plan * width);
    for (let outcome = 0; outcome < projected.length; outcome++) {
      const { cells } = projected[outcome];
      const start = choices[plan * projected.length + outcome] * width;
      for (let block = 0; block < width; block++) target[plan * width + block] += cells[start + block];
    }
  }
}

/** `kept` has ascending indices into `vectorsOf(…, all)`. The result holds views, since an array of its own costs far more. */
export function keptPlans(all: readonly Plans[], vectors: Rows, kept: Int32Array): BackedUpVector[] {
  const values = pickedRows(vectors, kept);
  const mostOutcomes = all.reduce((most, { count, choices }) => Math.max(most, choices.length / count || 0), 0);
  const keptChoices = new Int32Array(kept.length * mostOutcomes);
  const result: BackedUpVector[] = [];
  for (let at = 0, part = 0, first = 0, end = 0; at < kept.length; at++) {
    while (kept[at] >= first + all[part].count) first += all[part++].count;
    const { action, count, choices } = all[part];
    const outcomes = choices.length / count;
    for (let outcome = 0; outcome < outcomes; outcome++)
      keptChoices[end++] = choices[(kept[at] - first) * outcomes + outcome];
    result.push({ action, values: rowOf(values, at), choices: keptChoices.subarray(end - outcomes, end) });
  }
  return result;
}
