import assert from 'node:assert/strict';
import { readModel } from '../../src/formats/read.ts';
import type { Model } from '../../src/model/model.ts';
import type { Overrides } from '../../src/model/problem.ts';
import { readTextFile } from '../../src/node/files.ts';
import { folderOf } from '../../src/node/folder.ts';

/** The model in a file of any format, with whatever it needs from its folder. */
export async function modelIn(path: string, overrides: Overrides = {}, text = readTextFile(path)): Promise<Model> {
  const { problem, findings } = await readModel(path, text, overrides, folderOf(path));
  assert.ok(problem, findings[0]?.message);
  return problem.model;
}
