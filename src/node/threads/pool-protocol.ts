import type { LpCounts } from '../../lp/lp-engine.ts';
import type { Deadline } from '../../support/deadline.ts';
import type { LpChoice } from './lp-on-thread.ts';

/** One call of `Pool.map`, as a worker gets it. */
export interface Batch {
  readonly id: number;
  readonly taskName: string;
  readonly shared: unknown;
  readonly inputs: readonly unknown[];
  readonly deadline: Deadline;
  readonly lp: LpChoice;
  /** In shared memory: by input, the number of the thread that took it, or NOBODY. */
  readonly owners: Int32Array;
  /** The number of the thread that gets this copy. */
  readonly thread: number;
}

export interface Reply {
  readonly batch: number;
  readonly index: number;
  /** Null if the task threw. */
  readonly result: { readonly output: unknown; readonly counts: LpCounts } | null;
}

const NOBODY = 0;
export const CALLER = -1;

export function claim(owners: Int32Array, index: number, thread: number): boolean {
  return Atomics.compareExchange(owners, index, NOBODY, thread) === NOBODY;
}
