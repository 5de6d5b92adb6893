import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { readModel } from '../../src/formats/read.ts';
import { writeModel } from '../../src/formats/write.ts';
import { inCorpus } from '../formats/helpers.ts';
import { eventually, useEditor } from './harness.ts';

const COFFEE = inCorpus('spudd/coffee.90.SPUDD');
const editor = useEditor({
  settings: { 'fpomdp.backgroundSeconds': 3, 'fpomdp.commandSeconds': 8, 'fpomdp.threads': 1 },
});

function profileFiles(pattern) {
  const data = join(editor.server.workspace, '..', 'data');
  return readdirSync(data, { recursive: true }).flatMap((path) => (pattern.test(path) ? join(data, path) : []));
}

/** From the fpomdp channel of the Output view: the steps that each job on coffee ran. */
function jobs() {
  const log = profileFiles(/fpomdp\.log$/).map((path) => readFileSync(path, 'utf8'));
  return [...log.join().matchAll(/coffee\.fpomdp ended as \w+\. Steps run: (.*)\./g)].map(([, steps]) => steps);
}

const solves = () => jobs().filter((steps) => steps.startsWith('solving')).length;

test(
  'coffee is solved by opening it and by Analyze Model, and never again',
  { skip: !existsSync(COFFEE) },
  async (t) => {
    const { problem } = await readModel(COFFEE, readFileSync(COFFEE, 'utf8'));
    let bracket = [-Infinity, Infinity];
    const after = async (name, action) => {
      const before = jobs().length;
      await action();
      await eventually(() => assert.ok(jobs().length > before));
      const shown = await eventually(async () => {
        const problems = (await editor.problems()).join('\n');
        assert.doesNotMatch(problems, /still running/);
        return /value between (-?[\d.]+\d) and (-?[\d.]+\d)/.exec(problems).slice(1).map(Number);
      });
      t.diagnostic(`${name}: ${shown.join(' to ')}, after ${solves()} solves. Ran ${jobs().at(-1)}.`);
      assert.ok(bracket[0] <= shown[0] && shown[1] <= bracket[1], `${name} widened ${bracket} to ${shown}.`);
      bracket = shown;
    };
    const append = async (text) => {
      await editor.command('View: Focus First Editor Group');
      await editor.page.keyboard.press('ControlOrMeta+End');
      await editor.page.keyboard.insertText(text);
    };

    await after('Opening', () => editor.open('coffee.fpomdp', writeModel(problem, 'fpomdp').text));
    await after('Analyze Model', () => editor.command('fpomdp: Analyze Model'));
    assert.equal(solves(), 2);
    await after('The report', () => editor.command('fpomdp: Show Report'));
    await after('A new scheme', () => append('\nscheme Mine = {}\n'));
    await after('A new name', () => editor.replace('Mine', 'Ours'));
    await editor.screenshot('kept-work');
    await editor.closeAll();
    await after('Reopening', () => editor.open('coffee.fpomdp'));
    assert.equal(solves(), 2);

    assert.notDeepEqual(profileFiles(/globalStorage.*\.kept$/), []);
    await editor.command('fpomdp: Clear Stored Results');
    await editor.notification(/Cleared the stored results/);
    assert.deepEqual(profileFiles(/\.kept$/), []);
  },
);
