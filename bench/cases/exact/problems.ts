import { corpusFile } from '../../support/case.ts';

export interface Problem {
  readonly name: string;
  readonly path: string;
  readonly horizon: number;
  /** The optimal value at the file's start belief. */
  readonly value: number;
}

/** The values are pomdp-solve's. */
const PROBLEMS: readonly [file: string, horizon: number, value: number][] = [
  ['4x3.95.POMDP', 9, 0.47544634],
  ['shuttle.95.POMDP', 9, 8.73937572],
  ['uav-search.POMDP', 6, 1.09222766],
  ['network.pomdp', 20, 190.31959398],
  ['query.s2.pomdp', 5, 23.02367041],
  ['bulkhead.A.pomdp', 6, 3618.88548663],
  ['web-ad.pomdp', 4, 0.15380552],
  ['saci-s12-a6-z5.95.pomdp', 5, 2.42061868],
];

/** The values are our own. With pomdp-solve, the benchmark also compares the two value functions. */
const LONG: typeof PROBLEMS = [
  ['4x3.95.POMDP', 10, 0.53975876],
  ['shuttle.95.POMDP', 10, 11.28048794],
  ['uav-search.POMDP', 7, 1.23005739],
  ['network.pomdp', 40, 256.30690676],
];

/** These take long enough for a second thread to start. */
const THREADED: readonly [file: string, horizon: number][] = [
  ['4x3.95.POMDP', 11],
  ['query.s2.pomdp', 6],
  ['web-ad.pomdp', 5],
  ['aloha-10max.POMDP', 4],
];

function locate(file: string, horizon: number): Omit<Problem, 'value'> {
  return { name: `${file.replace(/\.pomdp$/i, '')}, ${horizon}`, path: corpusFile(`pomdp/${file}`), horizon };
}

export function problems(): Problem[] {
  return PROBLEMS.map(([file, horizon, value]) => ({ ...locate(file, horizon), value }));
}

export function longProblems(): Problem[] {
  return LONG.map(([file, horizon, value]) => ({ ...locate(file, horizon), value }));
}

export function threadedProblems(): Omit<Problem, 'value'>[] {
  return THREADED.map(([file, horizon]) => locate(file, horizon));
}
