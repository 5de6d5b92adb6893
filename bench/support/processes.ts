import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { DIST } from '../../scripts/project.ts';

interface ProcessOptions {
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
  /** After this many seconds the process is killed, and `timedOut` is set. The default is 120. */
  readonly limit?: number;
  /** The exit statuses that are no failure. The default is 0 alone. */
  readonly statuses?: readonly number[];
}

export interface Timed {
  /** Wall time, from before the process starts until it has ended. */
  readonly seconds: number;
  /** Peak resident memory. It is NaN for a program other than Node where there is no /proc. */
  readonly megabytes: number;
  readonly timedOut: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

const MEMORY_POLL_MS = 25;

/** The peak so far of a running process, in kilobytes, or 0 where the system does not tell. */
function highWaterMark(pid: number | undefined): number {
  try {
    return Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0);
  } catch {
    return 0;
  }
}

/** Runs a program, without a shell. It throws if the program fails. */
export async function timeProcess(program: string, args: string[], options: ProcessOptions = {}): Promise<Timed> {
  const { cwd, env, limit = 120, statuses = [0] } = options;
  const start = performance.now();
  const child = spawn(program, args, { cwd, env, stdio: ['ignore', 'pipe', 'pipe', 'pipe'] });
  const outputs = Promise.all(child.stdio.slice(1).map((stream) => text(stream as Readable)));
  let polled = 0;
  const poller = setInterval(() => (polled = Math.max(polled, highWaterMark(child.pid))), MEMORY_POLL_MS);
  const killer = setTimeout(() => child.kill('SIGKILL'), limit * 1000);
  const [status, signal] = await once(child, 'exit').finally(() => [poller, killer].forEach(clearTimeout));
  const seconds = (performance.now() - start) / 1000;
  const [stdout, stderr, reported] = await outputs;
  if (!child.killed && !statuses.includes(status)) {
    throw new Error(`${basename(program)} ${args.join(' ')} ended with ${signal ?? `status ${status}`}:\n${stderr}`);
  }
  return { seconds, megabytes: (Number(reported) || polled || NaN) / 1024, timedOut: child.killed, stdout, stderr };
}

/** Runs a script on this Node. */
export function timeNode(args: string[], options?: ProcessOptions): Promise<Timed> {
  return timeProcess(process.execPath, ['--require', join(import.meta.dirname, 'peak-memory.cjs'), ...args], options);
}

/** Runs the built command line. */
export function timeCli(args: string[], options?: ProcessOptions): Promise<Timed> {
  return timeNode([join(DIST, 'cli.cjs'), ...args], options);
}

/** Of several runs in turn, the one with the median time. */
export async function medianRun<Run extends { seconds: number }>(count: number, run: () => Promise<Run>): Promise<Run> {
  const runs: Run[] = [];
  while (runs.length < count) runs.push(await run());
  return runs.sort((a, b) => a.seconds - b.seconds)[count >> 1];
}
