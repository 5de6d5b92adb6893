import { existsSync } from 'node:fs';
import { inCorpus } from '../../test/support/files.ts';
import type { Target } from './tables.ts';

/** The paths of the other solvers' programs, where they were given. */
interface Peers {
  readonly pomdpSolve: string | null;
  readonly sarsop: string | null;
  /** A folder, with its compiled classes in `bin`. */
  readonly rddlsim: string | null;
}

/** For cases that take too long to run in one go. */
interface Portion {
  /** Only the models whose names match. */
  readonly only: RegExp;
  /** A folder that keeps each model's result, so that a later run goes on from there. */
  readonly results: string;
}

export interface Bench {
  readonly peers: Peers;
  readonly portion: Portion;
  /** An empty folder, which is removed when the case ends. */
  readonly scratch: string;
  /** Targets are printed after the case, and only if it ends with every answer right. */
  target(target: Target): void;
}

/** What a file in bench/cases exports. A wrong answer is thrown, as by node:assert. */
export interface Case {
  run(bench: Bench): Promise<void>;
}

/** Ends a case that cannot run here. */
export class Skipped extends Error {}

/** The path of a public model, such as `pomdp/4x3.95.POMDP`. Where it is absent, the case is skipped. */
export function corpusFile(name: string): string {
  const path = inCorpus(name);
  if (!existsSync(path)) throw new Skipped(`It needs the public model ${path}.`);
  return path;
}
