// The competitions' instances with the published results of 2014, and the score that ranked the entrants.

import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { corpusFile } from '../../support/case.ts';

export interface Instance {
  readonly name: string;
  readonly path: string;
  /** The better of noop and random, the best entrant's mean, and the winner's. Only instances of 2014 have them. */
  readonly published: { readonly floor: number; readonly best: number; readonly winner: number } | null;
}

export function instances(): Instance[] {
  const shared = dirname(dirname(corpusFile('rddl')));
  const entries = JSON.parse(readFileSync(join(shared, 'reference', 'ippc.json'), 'utf8'));
  return entries.map(({ name, file, floor, best, nus }) => ({
    name: name.replace('_inst_pomdp__', ' '),
    path: join(shared, file),
    published: floor === undefined || floor === null ? null : { floor, best, winner: nus },
  }));
}

/** With us as one more entrant, so the best mean may be ours. Where nobody beats the floor, nobody scores. */
export function scores(
  { floor, best, winner }: NonNullable<Instance['published']>,
  ours: number,
): [ours: number, winner: number] {
  const span = Math.max(best, ours) - floor;
  const scoreOf = (mean: number): number => (span > 0 ? Math.max(0, mean - floor) / span : 0);
  return [scoreOf(ours), scoreOf(winner)];
}
