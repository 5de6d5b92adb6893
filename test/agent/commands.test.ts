// `run` and `export`, and the programs on their page.

import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { PassThrough } from 'node:stream';
import { test } from 'node:test';
import { ROOT } from '../../scripts/project.ts';
import { startDialogue } from '../../src/agent/json-lines.ts';
import { problemFrom } from '../support/analysed.ts';
import { folder, fpomdp, start } from '../support/cli.ts';
import { policyOf } from '../support/policies.ts';
import { CC, CXX, needing, PYTHON, run, STRICT } from './replay.ts';

const page = readFileSync(join(ROOT, 'docs', 'agents.md'), 'utf8');
const block = (language) => new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'm').exec(page)[1];

for (const command of block('sh').trim().split('\n')) {
  const { status, stderr } = await fpomdp(...command.split(' ').slice(1), '--threads', '1');
  assert.equal(status, 0, stderr);
}

test("the page's Python loop prints what it says", needing(PYTHON), () => {
  writeFileSync(join(folder, 'loop.py'), block('python'));
  assert.equal(run(folder, PYTHON, ['loop.py']).trim(), /# (.*)/.exec(block('python'))[1]);
});

for (const [compiler, file] of [
  [CC, 'loop.c'],
  [CXX, 'loop.cpp'],
]) {
  test(`the page's C loop prints what it says, as ${file}`, needing(compiler), () => {
    writeFileSync(join(folder, file), block('c'));
    run(folder, compiler, [...STRICT, file, '-o', 'loop']);
    assert.equal(run(folder, join(folder, 'loop'), []).trim(), /\/\/ (.*)/.exec(block('c'))[1]);
  });
}

test("run holds the page's dialogue, one line at a time", async () => {
  const { child, result } = start(['run', 'tiger.policy.json']);
  const replies = createInterface(child.stdout.pipe(new PassThrough()))[Symbol.asyncIterator]();
  for (const line of block('text').trim().split('\n')) {
    if (line.startsWith('>')) child.stdin.write(`${line.slice(2)}\r\n`);
    else assert.equal((await replies.next()).value, line.slice(2));
  }
  child.stdin.end(`${'x'.repeat(2 ** 24 + 1)}\n\ufeff{"reset": true}`);
  const { stdout, stderr, status } = await result;
  assert.match(stdout, /\{"error":"The line is longer than \d+ characters."\}\n\{"action":"Listen"\}\n$/);
  assert.deepEqual([stderr, status], ['', 0]);
});

test('with visible variables the agent reads first, and a bad line leaves it as it was', () => {
  const { opening, answer } = startDialogue(
    policyOf(
      problemFrom(`model M horizon 2 visible state Fuel: 0..1 state Worn: bool
        action Drive when Fuel > 0 { Fuel' = 0 reward if Worn then 1 else 2 } action Wait {}`),
      '{}',
    ),
  );
  assert.equal(opening, null);
  assert.match(answer('{"belief": "Worn"}').error, /must first see its visible variables/);
  assert.deepEqual(answer('{"observe": {"Fuel": 1}}'), { action: 'Drive' });
  for (const [line, message] of [
    ['', /^The line is empty\. A line is/],
    ['{"observe": ', /^This is not JSON/],
    ['[]', /^A line is/],
    ['{"reset": false}', /^A line is/],
    ['{"reset": true, "observe": {}}', /^A line is/],
    ['{"observe": {"Fuel": {"toString": 1}}}', /^The value of Fuel must be a string/],
    ['{"observe": {"__proto__": 1}}', /cannot see "__proto__"/],
    ['{"observe": {}}', /needs a value for Fuel/],
    ['{"observe": {"Fuel": 1}}', /Fuel = 1 has probability 0 after Drive/],
    ['{"belief": "Fool"}', /no state variable "Fool"/],
  ])
    assert.match(answer(line).error, message, line);
  assert.deepEqual(answer('{"observe": {"Fuel": "0"}}'), { action: 'Wait' });
  assert.deepEqual(answer('{"observe": {"Fuel": 0}}'), { done: true });
  assert.equal(answer('{"reset": true}'), null);
  assert.deepEqual(answer('{"observe": {"Fuel": 1}}'), { action: 'Drive' });
});

test('run says how to get a policy, and export names its extensions', async () => {
  const [model, wrong] = [
    await fpomdp('run', 'examples/tiger.fpomdp'),
    await fpomdp('export', 'examples/tiger.fpomdp', 'a.rs'),
  ];
  assert.match(model.stderr, /^fpomdp: examples\/tiger\.fpomdp: .*"fpomdp export MODEL policy\.json" writes/);
  assert.match(wrong.stderr, /must be \.json, \.c, \.py, /);
  assert.deepEqual([model.status, wrong.status, model.stdout, existsSync(join(folder, 'a.rs'))], [2, 2, '', false]);
});
