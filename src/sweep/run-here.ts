// Runs a sweep's points side by side on this machine, each as a job in a thread of its own.

import { setMaxListeners } from 'node:events';
import { megabytesAllowed, thisMachine, usableThreads } from '../node/machine.ts';
import { DEFAULT_MEMORY_MEGABYTES } from '../support/limits.ts';
import { type Analyse, figuresOf } from './figures.ts';
import { type ResultsFolder, storedFigures, storeFigures, taskFor } from './results-folder.ts';
import type { Rows } from './rows.ts';

interface LocalRun {
  readonly analyse: Analyse;
  /** How many points run at once. */
  readonly jobs: number;
  readonly folder?: ResultsFolder;
  readonly signal?: AbortSignal;
}

/** As many as there are cores for, if the memory holds even when all reach their limit. */
export function affordableJobs(threads = 1, megabytes = DEFAULT_MEMORY_MEGABYTES, machine = thisMachine()): number {
  const most = Math.min(usableThreads(machine) / threads, machine.megabytes / megabytesAllowed(megabytes, threads));
  return Math.max(1, Math.floor(most));
}

async function runPoint(rows: Rows, at: number, { analyse, folder }: LocalRun, signal: AbortSignal): Promise<void> {
  const problem = await rows.problemAt(at);
  if (problem === null) return;
  if (folder === undefined) return rows.enter(at, await figuresOf(problem, analyse, signal));
  const { key } = taskFor(folder, problem);
  const stored = storedFigures(folder.path, key);
  // A failure may have been the machine's, and here it costs little to see.
  const stands = stored !== null && (folder.retries ? stored.status === 'done' : stored.status !== 'failed');
  if (stands) return rows.enter(at, stored, true);
  const figures = await figuresOf(problem, analyse, signal);
  // What ends after the signal may have been cut short by it, whatever its status says.
  if (!signal.aborted) storeFigures(folder.path, key, figures);
  rows.enter(at, figures);
}

/** Rejects only if a result cannot be stored, and then stops the other points first. */
export async function runHere(rows: Rows, run: LocalRun): Promise<void> {
  const stopping = new AbortController();
  const stop = (): void => stopping.abort();
  setMaxListeners(0, stopping.signal);
  if (run.signal?.aborted) stop();
  run.signal?.addEventListener('abort', stop);
  const faults: unknown[] = [];
  let next = 0;
  const work = async (): Promise<void> => {
    try {
      while (next < rows.points.length && !stopping.signal.aborted) await runPoint(rows, next++, run, stopping.signal);
    } catch (error) {
      faults.push(error);
      stop();
    }
  };
  await Promise.all(Array.from({ length: run.jobs }, work));
  run.signal?.removeEventListener('abort', stop);
  if (faults.length > 0) throw faults[0];
}
