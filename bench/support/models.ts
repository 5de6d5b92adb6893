import assert from 'node:assert/strict';
import { join } from 'node:path';
import { ROOT } from '../../scripts/project.ts';
import { readModel } from '../../src/formats/read.ts';
import type { Model } from '../../src/model/model.ts';
import type { Overrides } from '../../src/model/problem.ts';
import { readTextFile } from '../../src/node/files.ts';
import { folderOf } from '../../src/node/folder.ts';

export function exampleFile(name: string): string {
  return join(ROOT, 'examples', `${name}.fpomdp`);
}

export async function modelIn(path: string, overrides: Overrides = {}, text = readTextFile(path)): Promise<Model> {
  const { problem, findings } = await readModel(path, text, overrides, folderOf(path));
  assert.ok(problem, findings[0]?.message);
  return problem.model;
}

/** Times a call on this thread. */
export function timed<Result>(work: () => Result): { seconds: number; result: Result } {
  const start = performance.now();
  const result = work();
  return { seconds: (performance.now() - start) / 1000, result };
}
