// The results of points, one file each. A file's name is a hash of all that the result depends on, so a changed model,
// option or program finds nothing, while a changed comment or a wider range finds all that is still true.

import { createHash } from 'node:crypto';
import { accessSync, constants, mkdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Problem } from '../model/problem.ts';
import { onFile, writeTextFile } from '../node/files.ts';
import type { AnalyzeOptions } from '../options/types.ts';
import type { PointFigures } from '../present/sweep-types.ts';
import { encode } from '../report/codec.ts';
import { noFigures } from './figures.ts';

/** All that a point's figures depend on. It is plain data, so another machine can work on it. */
export interface PointTask {
  /** Of the code that analyses. */
  readonly version: string;
  readonly options: AnalyzeOptions;
  readonly problem: Problem;
}

export interface ResultsFolder {
  readonly path: string;
  /** What the tasks of this sweep share. */
  readonly shared: Omit<PointTask, 'problem'>;
  /** A result that is not `done` does not count as found. */
  readonly retries: boolean;
}

export function makeFolder(path: string): void {
  onFile('write', path, () => {
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory() === false) throw new Error('It is not a folder.');
    mkdirSync(path, { recursive: true });
    accessSync(path, constants.W_OK);
  });
}

/** The task as text, which does not depend on the order of the options, and the key of its result. */
export function taskFor({ shared }: ResultsFolder, problem: Problem): { text: string; key: string } {
  const options = Object.fromEntries(Object.entries(shared.options).sort(([a], [b]) => (a < b ? -1 : 1)));
  const text = encode({ version: shared.version, options, problem } satisfies PointTask);
  return { text, key: createHash('sha256').update(text).digest('hex') };
}

/** Null if there is none. A damaged file counts as none, and is replaced. */
export function storedFigures(folder: string, key: string): PointFigures | null {
  try {
    const stored = JSON.parse(readFileSync(join(folder, `${key}.json`), 'utf8'));
    const isWhole = Object.keys(noFigures('done')).every((field) => field in stored.figures);
    return stored.key === key && isWhole ? stored.figures : null;
  } catch {
    return null;
  }
}

export function storeFigures(folder: string, key: string, figures: PointFigures): void {
  writeTextFile(join(folder, `${key}.json`), `${JSON.stringify({ key, figures })}\n`, { overwrite: true });
}
