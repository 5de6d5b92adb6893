// What the machine has to give, or the container that we run in. A container that is overdrawn is killed without a word.
import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';

export const MEGABYTE = 2 ** 20;
/** For each thread: its code, the model, its messages and its young objects. */
export const THREAD_MEGABYTES = 128;
/** Garbage counts as memory in use until it is collected. */
const GARBAGE_ALLOWANCE = 1.5;
/** Threads beyond the first may take this share of the memory, so that most is left for the solver's tables. */
const SHARE_FOR_THREADS = 0.25;
const LEAST_TABLE_MEGABYTES = 64;

export interface Machine {
  readonly cores: number;
  readonly megabytes: number;
}

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** The cores' worth of time that Linux's control groups allow. Node heeds this only from version 22.12 on. */
export function cpuQuota(read = readOrEmpty): number {
  let least = Infinity;
  for (const [, controllers, path] of read('/proc/self/cgroup').matchAll(/^\d+:([^:]*):(.*)$/gm)) {
    const isUnified = controllers === '';
    if (!isUnified && !controllers.split(',').includes('cpu')) continue;
    // Every group above ours limits us too, and a container sees its own group as the root.
    const groups = path.split('/').map((_, at, parts) => parts.slice(0, at + 1).join('/'));
    for (const group of groups) {
      const [quota, period] = isUnified
        ? read(`/sys/fs/cgroup${group}/cpu.max`).split(' ')
        : ['quota', 'period'].map((name) => read(`/sys/fs/cgroup/cpu${group}/cpu.cfs_${name}_us`));
      if (Number(quota) > 0 && Number(period) > 0) least = Math.min(least, Number(quota) / Number(period));
    }
  }
  return least;
}

let known: Machine | undefined;

export function thisMachine(): Machine {
  return (known ??= {
    cores: Math.min(availableParallelism(), Math.ceil(cpuQuota())),
    megabytes: Math.floor(Math.min(totalmem(), process.constrainedMemory() || Infinity) / MEGABYTE),
  });
}

/** One for each core, as far as the memory goes. */
export function usableThreads({ cores, megabytes } = thisMachine()): number {
  return Math.min(cores, 1 + Math.floor((SHARE_FOR_THREADS * megabytes) / THREAD_MEGABYTES));
}

/** What a job may hold in all, when its tables may take so many megabytes. */
export function megabytesAllowed(tables: number, threads: number): number {
  return tables * GARBAGE_ALLOWANCE + threads * THREAD_MEGABYTES;
}

/** The most that a job's tables can take, so that it and the thread that started it fit into the memory. */
export function affordableMegabytes(threads: number, machine = thisMachine()): number {
  const forThreads = megabytesAllowed(0, Math.min(threads, usableThreads(machine)) + 1);
  return Math.max(LEAST_TABLE_MEGABYTES, Math.floor((machine.megabytes - forThreads) / GARBAGE_ALLOWANCE));
}
