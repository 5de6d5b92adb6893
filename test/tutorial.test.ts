// Follows the tutorial as a reader does: its pieces of a model go into one file, and its commands run in order.

import assert from 'node:assert/strict';
import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { needing, PYTHON, run } from './agent/replay.ts';
import { folder, fpomdp } from './support/cli.ts';
import { allBlocksOf, argumentsOf, assertShows, transcriptsIn, TUTORIAL } from './support/manual.ts';

async function printedBy(command) {
  if (command.startsWith('python3 ')) return run(folder, PYTHON, argumentsOf(command));
  const { status, stdout, stderr } = await fpomdp(...argumentsOf(command));
  assert.equal(status, 0, stdout + stderr);
  return stdout + stderr;
}

const STEPS = {
  fpomdp: (body) => appendFileSync(join(folder, 'wells.fpomdp'), `${body}\n`),
  python: (body) => writeFileSync(join(folder, 'village.py'), body),
  async console(body) {
    for (const { command, shown } of transcriptsIn(body)) assertShows(await printedBy(command), shown);
  },
  // It takes long, and what it finds in its time depends on the machine. So only its flags and its size are checked.
  async sh(body) {
    assert.match(await printedBy(body.replace('analyze', 'check')), /10 variables.*horizon 6/);
  },
};

test('the tutorial leads from an empty file to an agent in Python', needing(PYTHON), async () => {
  const blocks = allBlocksOf(TUTORIAL);
  assert.deepEqual(new Set(blocks.map(({ language }) => language)), new Set(Object.keys(STEPS)));
  for (const { language, body } of blocks) await STEPS[language](body);
});
