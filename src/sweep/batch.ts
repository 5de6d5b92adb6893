// A batch is the folder of one job array, under `slurm` in the results folder, and has the job's name. It holds
// keys.json, which lists the keys of its points, and for each index a task and later a log. All this is written before
// the job is submitted, so a submission that is interrupted at any moment leaves no job that cannot be found again.

import { randomBytes } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { readTextFile, writeTextFile } from '../node/files.ts';
import { decode } from '../report/codec.ts';
import { makeFolder, type PointTask } from './results-folder.ts';

const BATCH_NAME = /^fpomdp-[0-9a-z]+$/;
/** It holds no text of the user's. What is to run comes as its arguments. */
const SCRIPT = '#!/bin/sh\nexec "$@" "$SLURM_ARRAY_TASK_ID"\n';

export interface Batch {
  readonly name: string;
  /** It is absolute. */
  readonly path: string;
  readonly keys: string[];
}

function keysIn(path: string): string[] {
  try {
    return [...JSON.parse(readFileSync(join(path, 'keys.json'), 'utf8'))];
  } catch {
    return [];
  }
}

/** The oldest first. */
export function batchesIn(results: string): Batch[] {
  const folder = resolve(results, 'slurm');
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => BATCH_NAME.test(name)) : [];
  return names.sort().map((name) => ({ name, path: join(folder, name), keys: keysIn(join(folder, name)) }));
}

export function newBatch(results: string): Batch {
  const name = `fpomdp-${Date.now().toString(36)}${randomBytes(3).toString('hex')}`;
  const path = resolve(results, 'slurm', name);
  makeFolder(path);
  return { name, path, keys: [] };
}

/** The task holds the lowered model, so an edit of the file cannot reach a job that is already queued. */
export function addTask({ path, keys }: Batch, { key, text }: { key: string; text: string }): void {
  writeTextFile(join(path, `${keys.length}.task`), text);
  keys.push(key);
}

/** Returns the path of the job's script. */
export function sealBatch({ path, keys }: Batch): string {
  const script = join(path, 'job.sh');
  writeTextFile(join(path, 'keys.json'), JSON.stringify(keys));
  writeTextFile(script, SCRIPT);
  return script;
}

export function discardBatch({ path }: Batch): void {
  rmSync(path, { recursive: true, force: true });
}

/** What a job finds at its index: the task, and where its result belongs. */
export function taskIn(path: string, index: number): { task: PointTask; key: string; results: string } {
  const task = decode<PointTask>(readTextFile(join(path, `${index}.task`), Infinity));
  return { task, key: keysIn(path)[index], results: resolve(path, '..', '..') };
}

export function discardTask(path: string, index: number): void {
  rmSync(join(path, `${index}.task`), { force: true });
}

/** Why a job left no result, as far as its log tells. */
export function noResultNote({ path }: Batch, index: number): string {
  const log = join(path, `${index}.log`);
  const lastLine = existsSync(log) ? readTextFile(log).trim().split('\n').at(-1) : '';
  return `An earlier job left no result.${lastLine ? ` ${log} ends with: ${lastLine}` : ''}`;
}
