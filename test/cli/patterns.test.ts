import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { expandPattern } from '../../src/cli/patterns.ts';
import { folder, fpomdp } from '../support/cli.ts';

test('a pattern stands for the files that match it, or else for itself', () => {
  for (const file of ['a.m', 'b(1).m', 'am', '.c.m', 'in/d.m', 'in/deep/e.m', 'folder.m/f']) {
    mkdirSync(dirname(join(folder, 'p', file)), { recursive: true });
    writeFileSync(join(folder, 'p', file), '');
  }
  const expanded = (pattern) => expandPattern(`${folder}/p/${pattern}`).map((path) => path.slice(folder.length + 3));
  assert.deepEqual(expanded('*.m'), ['a.m', 'b(1).m']);
  assert.deepEqual(expanded('?(1).*'), ['b(1).m']);
  assert.deepEqual(expanded('*/d.m'), ['in/d.m']);
  assert.deepEqual(expanded('**/?.m'), ['a.m', 'in/d.m', 'in/deep/e.m']);
  assert.deepEqual(expanded('absent/*.m'), ['absent/*.m']);
});

test('check expands a pattern that the shell has not', async () => {
  const { files } = JSON.parse((await fpomdp('check', 'examples/t?ger.*', '--json')).stdout);
  assert.deepEqual(files, [{ file: 'examples/tiger.fpomdp', valid: true }]);
});
