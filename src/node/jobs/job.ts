import type { Worker } from 'node:worker_threads';
import { type Analysis, NOTHING_YET } from '../../analysis/result.ts';
import { deadlineIn } from '../../support/deadline.ts';
import { DEFAULT_MEMORY_MEGABYTES } from '../../support/limits.ts';
import { affordableMegabytes } from '../machine.ts';
import { changesFor, type Ending, endingFor, outOfMemory, smallMachineNote, stopped } from './endings.ts';
import { watchMemory } from './memory-watch.ts';
import type { JobReply, JobRequest, JobSpec } from './messages.ts';
import { unpackChanges } from './packed-stages.ts';
import type { PackedWork } from './packed-work.ts';

/** How long work that was told to stop may take to hand in its best result, before its thread is ended. */
const GRACE_SECONDS = 2;
/** Work that reaches its time limit may overrun it by this factor before that grace begins. */
const OVERRUN = 1.05;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface Job {
  /** It never rejects, and its status is never `running`. What arrived before a fault or a limit is kept. */
  readonly result: Promise<Analysis>;
  /** Asks the work to stop with its best result so far, and ends its thread if it does not. */
  cancel(graceSeconds?: number): void;
}

interface JobThread {
  readonly worker: Worker;
  /** Called once, before the result is known to anyone. Only a sound and lean thread is fit to use again. */
  release(reusable: boolean): void;
}

export type UpdateListener = (analysis: Analysis, changes: Partial<Analysis>) => void;

export type WorkListener = (work: PackedWork) => void;

/** Waits for a job, which the signal cancels. */
export async function resultOf(job: Job, signal: AbortSignal | undefined): Promise<Analysis> {
  const cancel = (): void => job.cancel();
  if (signal?.aborted) cancel();
  signal?.addEventListener('abort', cancel);
  const analysis = await job.result;
  signal?.removeEventListener('abort', cancel);
  return analysis;
}

/** Sends a job to a thread, and sees it to one of its ends whatever the thread does. */
export function startJob(thread: JobThread, asked: JobSpec, onUpdate: UpdateListener, onWork?: WorkListener): Job {
  const { worker } = thread;
  const { memoryMegabytes: wanted = DEFAULT_MEMORY_MEGABYTES } = asked.options;
  const memoryMegabytes = Math.min(wanted, affordableMegabytes(asked.threads ?? 1));
  const spec = memoryMegabytes < wanted ? { ...asked, options: { ...asked.options, memoryMegabytes } } : asked;
  const deadline = deadlineIn(spec.seconds, new Int32Array(new SharedArrayBuffer(4)));
  const timers: NodeJS.Timeout[] = [];
  let analysis = NOTHING_YET;
  let ended = false;
  let resolve: (analysis: Analysis) => void;
  const result = new Promise<Analysis>((settle) => (resolve = settle));

  const update = (changes: Partial<Analysis>): void => {
    analysis = { ...analysis, ...changes };
    onUpdate(analysis, changes);
  };
  const end = (changes: Partial<Analysis>, sound: boolean): void => {
    if (ended) return;
    ended = true;
    for (const timer of timers) clearTimeout(timer);
    memory.stop();
    worker.off('message', onReply).off('error', onError).off('exit', onExit);
    thread.release(sound && !memory.isBloated());
    const { status, notes } = { ...analysis, ...changes };
    const isCramped = status === 'tooLarge' && memoryMegabytes < wanted;
    update(isCramped ? { ...changes, notes: [...notes, smallMachineNote(memoryMegabytes)] } : changes);
    resolve(analysis);
  };
  const abort = (ending: Ending): void => end(changesFor(ending, analysis), false);
  const abortIn = (seconds: number): void => {
    if (ended || seconds * 1000 > LONGEST_TIMER_MS) return;
    timers.push(setTimeout(() => abort(stopped(deadline)), seconds * 1000));
  };
  const onReply = ({ work, last, ...packed }: JobReply): void => {
    const changes = unpackChanges(packed);
    if (work) onWork?.(work);
    if (last) end(changes, (changes.status ?? analysis.status) !== 'failed');
    else update(changes);
  };
  const onError = (error: unknown): void => {
    const exhausted = (error as NodeJS.ErrnoException | null)?.code === 'ERR_WORKER_OUT_OF_MEMORY';
    if (exhausted) onExcess();
    else abort(endingFor(error, deadline));
  };
  const onExit = (): void => onError(new Error('its thread stopped.'));
  const onExcess = (): void => abort(outOfMemory(memoryMegabytes, analysis.phase));

  worker.on('message', onReply).on('error', onError).on('exit', onExit);
  const memory = watchMemory(worker, memoryMegabytes, spec.threads ?? 1, onExcess);
  abortIn(spec.seconds * OVERRUN + GRACE_SECONDS);
  try {
    worker.postMessage({ spec, deadline } satisfies JobRequest);
  } catch (error) {
    queueMicrotask(() => onError(error));
  }
  return {
    result,
    cancel(graceSeconds = GRACE_SECONDS) {
      Atomics.store(deadline.cancelled!, 0, 1);
      abortIn(graceSeconds);
    },
  };
}
