import type { Engine } from '../../solve/engine.ts';
import { type Deadline, NO_DEADLINE } from '../../support/deadline.ts';
import { workerFile } from '../worker-file.ts';
import { createLp, type LpChoice } from './lp-on-thread.ts';
import { ThreadPool } from './pool.ts';

interface EngineOptions {
  readonly lp?: LpChoice;
  /** How many threads may work, the caller's included. The default is 1. Small jobs start none. */
  readonly threads?: number;
  readonly deadline?: Deadline;
}

/** `close` ends the engine's threads at once. Without it they idle, and end with the thread that made them. */
export async function createEngine(options: EngineOptions = {}): Promise<Engine & { close(): void }> {
  const { lp: choice = 'fast', threads = 1, deadline = NO_DEADLINE } = options;
  const lp = await createLp(choice);
  const pool =
    threads > 1
      ? new ThreadPool({ workerFile: workerFile('pool-worker', import.meta.url), workerCount: threads - 1, lp: choice })
      : null;
  const close = (): void => {
    pool?.close();
    lp.close();
  };
  return { lp, deadline, pool, close };
}
