// A job's memory limit is kept from outside its thread. V8's own heap limit cannot do it: it leaves typed arrays out,
// and a thread that reaches it can abort the whole process.
import type { ResourceLimits, Worker } from 'node:worker_threads';

const CHECK_MS = 50;
/** Garbage counts as memory in use until it is collected. */
const GARBAGE_ALLOWANCE = 1.5;
/** For each thread: its code, the model, its messages and its young objects. */
const THREAD_MEGABYTES = 128;
const MEGABYTE = 2 ** 20;

/** The first is so high that the watch comes first. Without the second, Node 24 lets each thread's garbage take 190 MB. */
export const HEAP_LIMITS: ResourceLimits = { maxOldGenerationSizeMb: 2 ** 16, maxYoungGenerationSizeMb: 48 };

/** What all running jobs together may take. */
let allowedInAll = 0;

/** Node tells this from version 22.16 on. */
async function megabytesInThread(worker: Worker): Promise<number> {
  const watched = worker as { getHeapStatistics?(): Promise<{ used_heap_size: number; external_memory: number }> };
  const statistics = await watched.getHeapStatistics?.().catch(() => undefined);
  return statistics === undefined ? 0 : (statistics.used_heap_size + statistics.external_memory) / MEGABYTE;
}

/** It takes in the threads that a job starts, but cannot tell one job from another. */
function megabytesInOtherThreads(): number {
  const { rss, heapTotal, external } = process.memoryUsage();
  return (rss - heapTotal - external) / MEGABYTE;
}

export interface MemoryWatch {
  /** At the last look, the job held more than an idle thread should. */
  isBloated(): boolean;
  stop(): void;
}

/** Calls `onExcess` when a job outgrows its limit. */
export function watchMemory(worker: Worker, megabytes: number, threads: number, onExcess: () => void): MemoryWatch {
  const allowedFor = (count: number): number => megabytes * GARBAGE_ALLOWANCE + count * THREAD_MEGABYTES;
  const atStart = megabytesInOtherThreads();
  // The memory of a job that ran alongside is not given back at once, so its allowance stays.
  let allowedGrowth = (allowedInAll += allowedFor(threads));
  let [growth, inThread] = [0, 0];
  const timer = setInterval(async () => {
    allowedGrowth = Math.max(allowedGrowth, allowedInAll);
    growth = megabytesInOtherThreads() - atStart;
    if (growth > allowedGrowth || (inThread = await megabytesInThread(worker)) > allowedFor(1)) onExcess();
  }, CHECK_MS);
  return {
    isBloated: () => inThread > THREAD_MEGABYTES || growth > threads * THREAD_MEGABYTES,
    stop() {
      clearInterval(timer);
      allowedInAll -= allowedFor(threads);
    },
  };
}
