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
  // These get a tenth of their time, which shows that they work together, but not what they find.
  async sh(body) {
    const firstActions = [];
    for (const command of body.trim().split('\n')) {
      const printed = await printedBy(`${command.replace(' --time-limit 30', '')} --time-limit 3`);
      firstActions.push(/^First action: .*/m.exec(printed)[0]);
    }
    assert.equal(new Set(firstActions).size, 1);
    assert.match(run(folder, PYTHON, ['-c', 'import ten; ten.reset(); print(ten.act())']), /^(Test|Clean|Wait)/);
  },
};

test('the tutorial leads from an empty file to an agent in Python', needing(PYTHON), async () => {
  const blocks = allBlocksOf(TUTORIAL);
  assert.deepEqual(new Set(blocks.map(({ language }) => language)), new Set(Object.keys(STEPS)));
  for (const { language, body } of blocks) await STEPS[language](body);
});
