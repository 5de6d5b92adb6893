// Slurm's own commands. No shell stands between, so every name and path reaches them as one argument.

import { execFile } from 'node:child_process';
import { UsageError } from '../support/errors.ts';

/** What Slurm allows unless a site says otherwise. */
const USUAL_ARRAY_SIZE = 1001;
/** A sweep sets these, and finds its jobs again by them. */
const RESERVED = /^(--(array|job-name|wrap|test-only)(=|$)|-[aJ])/;

interface Reply {
  readonly output: string;
  /** Null if the command succeeded. */
  readonly complaint: string | null;
}

function ask(command: string, args: readonly string[]): Promise<Reply> {
  // These are a user's standing filters, which would hide queued jobs.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('SQUEUE_')));
  return new Promise((resolve) =>
    execFile(command, args, { env, maxBuffer: Infinity }, (error, output, errors) => {
      const missing = error?.code === 'ENOENT' && `Slurm's ${command} is not on the PATH.`;
      resolve({ output, complaint: error && (missing || errors.trim() || `${command} failed.`) });
    }),
  );
}

export function checkSbatchOptions(options: readonly string[]): void {
  const reserved = options.find((option) => RESERVED.test(option));
  if (reserved === undefined) return;
  throw new UsageError(`A sweep makes and names its own job array, so it cannot pass ${reserved} to sbatch.`);
}

export async function largestArray(): Promise<number> {
  const { output } = await ask('scontrol', ['show', 'config']);
  return Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(output)?.[1]) || USUAL_ARRAY_SIZE;
}

interface QueuedTask {
  /** The name of its job array, and its index there. */
  readonly name: string;
  readonly index: number;
}

/** The tasks that wait or run under these job names, on the cluster that the options for sbatch choose. */
export async function queuedTasks(names: readonly string[], sbatch: readonly string[]): Promise<QueuedTask[]> {
  if (names.length === 0) return [];
  const clusters = sbatch.filter((option) => /^(--clusters?=|-M)/.test(option));
  const args = ['--noheader', '--all', '--array', '--format=%j %K', `--name=${names.join()}`, ...clusters];
  const { output, complaint } = await ask('squeue', args);
  if (complaint !== null) throw new UsageError(`The queue cannot be read, so nothing was submitted. ${complaint}`);
  return [...output.matchAll(/^(\S+) (\d+)$/gm)].map(([, name, index]) => ({ name, index: Number(index) }));
}

interface JobArray {
  readonly name: string;
  readonly size: number;
  /** How many tasks may run at once. */
  readonly jobs?: number;
  readonly threads: number;
  /** Where each task leaves INDEX.log. */
  readonly folder: string;
  /** The absolute path of a script, and its arguments. */
  readonly command: readonly string[];
}

/** The job's id. The user's options override our defaults. */
export async function submitArray(array: JobArray, sbatch: readonly string[]): Promise<string> {
  const { name, size, jobs, threads, folder, command } = array;
  // In the name of a log, Slurm fills in patterns that begin with %, unless it finds a backslash, which it drops.
  if (folder.includes('\\')) throw new UsageError(`Slurm cannot write logs in ${folder}, since it has a backslash.`);
  const defaults = [`--output=${folder.replaceAll('%', '%%')}/%a.log`, `--cpus-per-task=${threads}`];
  const fixed = ['--parsable', `--job-name=${name}`, `--array=0-${size - 1}${jobs === undefined ? '' : `%${jobs}`}`];
  const { output, complaint } = await ask('sbatch', [...defaults, ...sbatch, ...fixed, ...command]);
  // With --wait, sbatch also fails when a task does, but has then printed the id.
  const id = /^(?:Submitted batch job )?(\d+)\b/m.exec(output)?.[1];
  if (id === undefined && complaint !== null) throw new UsageError(`The job was not submitted. ${complaint}`);
  return id ?? name;
}
