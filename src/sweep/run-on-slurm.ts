// One visit to Slurm: it gathers the results that are there, and submits the points that are neither done nor queued.

import { fileURLToPath } from 'node:url';
import { workerFile } from '../node/worker-file.ts';
import { counted } from '../support/words.ts';
import { addTask, type Batch, batchesIn, discardBatch, newBatch, noResultNote, sealBatch } from './batch.ts';
import { noFigures } from './figures.ts';
import { type ResultsFolder, storedFigures, taskFor } from './results-folder.ts';
import type { Rows } from './rows.ts';
import { largestArray, queuedTasks, submitArray } from './slurm-commands.ts';

interface SlurmRun {
  readonly folder: ResultsFolder;
  readonly sbatch: readonly string[];
  /** How many points of one job array may run at once. */
  readonly jobs?: number;
  readonly signal?: AbortSignal;
}

async function queuedKeys(batches: readonly Batch[], sbatch: readonly string[]): Promise<Set<string | undefined>> {
  const byName = new Map(batches.map((batch) => [batch.name, batch]));
  const tasks = await queuedTasks([...byName.keys()], sbatch);
  return new Set(tasks.map(({ name, index }) => byName.get(name)?.keys[index]));
}

async function submit(batch: Batch, { folder, sbatch, jobs }: SlurmRun): Promise<string> {
  const { name, path, keys } = batch;
  const program = [process.execPath, fileURLToPath(workerFile('cli', import.meta.url))];
  const command = [sealBatch(batch), ...program, 'sweep-task', path];
  const threads = folder.shared.options.threads ?? 1;
  const id = await submitArray({ name, size: keys.length, jobs, threads, folder: path, command }, sbatch);
  return `Submitted ${counted(keys.length, 'point')} as job ${id}.`;
}

export async function runOnSlurm(rows: Rows, run: SlurmRun): Promise<void> {
  const { folder, signal } = run;
  const batches = batchesIn(folder.path);
  const lastTried = new Map(batches.flatMap((batch) => batch.keys.map((key, index) => [key, { batch, index }])));
  // The queue is read before the results, so that a job which ends meanwhile shows in one of the two.
  const queued = await queuedKeys(batches, run.sbatch);
  const awaited = new Map<number, string>();
  let open: Batch | undefined;
  let room: number | undefined;
  const submitOpen = async (): Promise<void> => {
    if (open !== undefined) rows.notes.push(await submit(open, run));
    open = undefined;
  };
  try {
    for (const at of rows.points.keys()) {
      if (signal?.aborted) break;
      const problem = await rows.problemAt(at);
      if (problem === null) continue;
      const task = taskFor(folder, problem);
      const stored = storedFigures(folder.path, task.key);
      if (stored !== null && (stored.status === 'done' || !folder.retries)) {
        rows.enter(at, stored, true);
        continue;
      }
      if (stored === null) awaited.set(at, task.key);
      const lost = stored === null && !queued.has(task.key) ? lastTried.get(task.key) : undefined;
      rows.enter(at, lost ? noFigures('queued', noResultNote(lost.batch, lost.index)) : noFigures('queued'));
      if (queued.has(task.key)) continue;
      queued.add(task.key);
      addTask((open ??= newBatch(folder.path)), task);
      if (open.keys.length >= (room ??= await largestArray())) await submitOpen();
    }
    await submitOpen();
  } finally {
    if (open !== undefined) discardBatch(open);
  }
  // With --wait among its options, sbatch returns only when the results are there.
  for (const [at, key] of awaited) {
    const stored = storedFigures(folder.path, key);
    if (stored !== null) rows.enter(at, stored);
  }
}
