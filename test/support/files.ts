// Where tests and benchmarks find their inputs, and put their outputs.

import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../../scripts/project.ts';

/** The path is from the project's root. */
export const textOf = (path) => readFileSync(join(ROOT, path), 'utf8');

export const exampleFile = (name) => join(ROOT, 'examples', `${name}.fpomdp`);

/** The text of an example, such as `tiger`. */
export const example = (name) => readFileSync(exampleFile(name), 'utf8');

/** The path of a public model, such as `pomdp/4x3.95.POMDP`. See docs/contributing/public-models.md. */
export const inCorpus = (name) => join(ROOT, '..', 'shared', 'corpus', name);

/** The options of a test that reads public models. */
export const withCorpus = { skip: !existsSync(inCorpus('')) && 'the public models are absent' };

/** An empty folder, with a space in its name. It is removed after the test `t`, or with `{ after }` after the file. */
export function scratch(t) {
  const folder = mkdtempSync(join(tmpdir(), 'fpomdp test '));
  t.after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
