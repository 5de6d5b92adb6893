import assert from 'node:assert/strict';
import { readModel } from '../../src/formats/read.ts';
import type { Model } from '../../src/model/model.ts';
import type { Overrides } from '../../src/model/problem.ts';
import { readTextFile } from '../../src/node/files.ts';
import { folderOf } from '../../src/node/folder.ts';

export async function modelIn(path: string, overrides: Overrides = {}, text = readTextFile(path)): Promise<Model> {
  const { problem, findings } = await readModel(path, text, overrides, folderOf(path));
  assert.ok(problem, findings[0]?.message);
  return problem.model;
}
