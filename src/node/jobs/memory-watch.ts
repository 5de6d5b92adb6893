// A job's memory limit is kept from outside its thread. V8's own heap limit cannot do it: it leaves typed arrays out,
// and a thread that reaches it can abort the whole process.
import type { ResourceLimits, Worker } from 'node:worker_threads';
import { MEGABYTE, megabytesAllowed, THREAD_MEGABYTES } from '../machine.ts';

const CHECK_MS = 50;
/** A census stops every thread for about 0.1 s, so the process must grow by this much before the next. */
const MEGABYTES_BETWEEN_CENSUSES = 64;

/** The old generation's is so high that the watch comes first. Without the other, Node 24 lets garbage take 190 MB. */
export const HEAP_LIMITS: ResourceLimits = { maxOldGenerationSizeMb: 2 ** 16, maxYoungGenerationSizeMb: 48 };

/** Node tells this from version 22.16 on. It leaves out the threads that the job starts. */
async function megabytesInThread(worker: Worker): Promise<number> {
  const watched = worker as { getHeapStatistics?(): Promise<{ used_heap_size: number; external_memory: number }> };
  const statistics = await watched.getHeapStatistics?.().catch(() => undefined);
  return statistics === undefined ? 0 : (statistics.used_heap_size + statistics.external_memory) / MEGABYTE;
}

/** This is cheap, but cannot tell the job's threads from those of another job, or of the program that hosts us. */
function megabytesInOtherThreads(): number {
  const { rss, heapTotal, external } = process.memoryUsage();
  return (rss - heapTotal - external) / MEGABYTE;
}

/** The parts of Node's diagnostic report that we read. */
interface ThreadReport {
  readonly header: { readonly threadId: number };
  readonly javascriptHeap: { readonly usedMemory: number; readonly externalMemory: number };
  readonly workers: readonly ThreadReport[];
}

function bytesIn({ javascriptHeap, workers }: ThreadReport): number {
  const own = javascriptHeap.usedMemory + javascriptHeap.externalMemory;
  return workers.reduce((sum, worker) => sum + bytesIn(worker), own);
}

/** What the job's thread holds, with the threads that it started. Where no report can be had, the job is blamed. */
function census({ threadId }: Worker): number {
  const reporter = process.report as NodeJS.ProcessReport & { excludeNetwork?: boolean };
  const { excludeNetwork = false } = reporter;
  try {
    // A report would otherwise look up the name of every host that the process is connected to.
    reporter.excludeNetwork = true;
    const job = (reporter.getReport() as ThreadReport).workers.find(({ header }) => header.threadId === threadId);
    return job === undefined ? 0 : bytesIn(job) / MEGABYTE;
  } catch {
    return Infinity;
  } finally {
    reporter.excludeNetwork = excludeNetwork;
  }
}

interface MemoryWatch {
  /** At the last look, the job may have held more than an idle thread should. */
  isBloated(): boolean;
  stop(): void;
}

/** Calls `onExcess` when a job outgrows its limit. The growth of the process only says when to take a census. */
export function watchMemory(worker: Worker, megabytes: number, threads: number, onExcess: () => void): MemoryWatch {
  const allowed = megabytesAllowed(megabytes, threads);
  const atStart = megabytesInOtherThreads();
  let [now, least, headroom, inThread] = [atStart, atStart, allowed, 0];
  const timer = setInterval(async () => {
    now = megabytesInOtherThreads();
    // What others give back must not hide what the job takes afterwards.
    least = Math.min(least, now);
    if (now - least > headroom) {
      const held = census(worker);
      if (held > allowed) return onExcess();
      [least, headroom] = [now, Math.max(allowed - held, MEGABYTES_BETWEEN_CENSUSES)];
    }
    if ((inThread = await megabytesInThread(worker)) > megabytesAllowed(megabytes, 1)) onExcess();
  }, CHECK_MS);
  return {
    isBloated: () => inThread > THREAD_MEGABYTES || now - atStart > threads * THREAD_MEGABYTES,
    stop: () => clearInterval(timer),
  };
}
