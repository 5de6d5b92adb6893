import { type Timed, timeCli } from '../../support/processes.ts';

export const MAX_MEGABYTES = 1024;

export interface Run extends Timed {
  readonly lower: number;
  readonly upper: number;
  readonly vectors: number;
}

/** The built command line, with start-up and reading. */
export async function solved(file: string, seconds: number, ...flags: string[]): Promise<Run> {
  const timed = await timeCli(['solve', file, '--time-limit', String(seconds), '--json', ...flags]);
  const { value, upper, stages } = JSON.parse(timed.stdout);
  return { ...timed, lower: value, upper, vectors: stages[0].vectorCount };
}

export const HEADINGS = ['Lower bound', 'Upper bound', 'Vectors', 'Seconds', 'MB'];

export function cellsOf({ lower, upper, vectors, seconds, megabytes }: Run): (string | number)[] {
  return [lower.toFixed(4), upper.toFixed(4), vectors, seconds, megabytes];
}
