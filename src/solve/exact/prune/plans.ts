import { type Rows, zeroRows } from '../../../model/rows.ts';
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

/** `kept` has ascending indices into `vectorsOf(…, all)`. */
export function keptPlans(all: readonly Plans[], vectors: Rows, kept: Int32Array): BackedUpVector[] {
  const { width, cells } = vectors;
  let [part, first] = [0, 0];
  return Array.from(kept, (index) => {
    while (index >= first + all[part].count) first += all[part++].count;
    const { action, count, choices } = all[part];
    const outcomes = choices.length / count;
    return {
      action,
      values: cells.slice(index * width, (index + 1) * width),
      choices: choices.slice((index - first) * outcomes, (index - first + 1) * outcomes),
    };
  });
}
