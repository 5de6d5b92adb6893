import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import { readModel } from '../../src/formats/read.ts';
import { writeModel } from '../../src/formats/write.ts';
import { inCorpus } from '../support/files.ts';
import { eventually, useEditor } from './harness.ts';

const COFFEE = inCorpus('spudd/coffee.90.SPUDD');
const editor = useEditor({
  settings: { 'fpomdp.backgroundSeconds': 4, 'fpomdp.commandSeconds': 8, 'fpomdp.threads': 1 },
});

function storedFiles() {
  const storage = join(editor.server.workspace, '..', 'data', 'User', 'globalStorage');
  return readdirSync(storage, { recursive: true }).flatMap((path) =>
    path.endsWith('.kept') ? join(storage, path) : [],
  );
}

/** Every solve stores a new checkpoint. The entries of results have a dash in their names. */
function storedSolutions() {
  return Buffer.concat(storedFiles().flatMap((path) => (basename(path).includes('-') ? [] : readFileSync(path))));
}

/** Collects each text that the status bar shows. */
function recordStatus() {
  return editor.page.evaluate(() => {
    globalThis.statuses = [];
    const record = () => {
      const text = document.querySelector('.statusbar-item[id$="fpomdp.status"]')?.textContent ?? '';
      if (text !== globalThis.statuses.at(-1)) globalThis.statuses.push(text);
    };
    const changes = { subtree: true, childList: true, characterData: true };
    new MutationObserver(record).observe(document.querySelector('.statusbar'), changes);
  });
}

test(
  'coffee is solved by opening it and by Analyze Model, and never again',
  { skip: !existsSync(COFFEE) },
  async (t) => {
    const { problem } = await readModel(COFFEE, readFileSync(COFFEE, 'utf8'));
    await recordStatus();
    let bracket = [-Infinity, Infinity];
    const solves = [];
    /** `sign` shows in the status bar or among the problems once the action has taken effect. */
    const after = async (name, sign, action) => {
      await editor.page.evaluate(() => (globalThis.statuses.length = 0));
      const before = storedSolutions();
      await action();
      const shown = await eventually(async () => {
        const statuses = await editor.page.evaluate(() => globalThis.statuses.join('\n'));
        const problems = (await editor.problems()).join('\n');
        assert.match(`${statuses}\n${problems}`, sign);
        assert.doesNotMatch(problems, /analyzing/);
        return /value ([\d.]+) to ([\d.]*\d)/.exec(problems).slice(1).map(Number);
      });
      if (!storedSolutions().equals(before)) solves.push(name);
      t.diagnostic(`${name}: ${shown.join(' to ')}`);
      assert.ok(bracket[0] <= shown[0] && shown[1] <= bracket[1], `${name} widened ${bracket} to ${shown}.`);
      bracket = shown;
    };
    const append = async (text) => {
      await editor.command('View: Focus First Editor Group');
      await editor.page.keyboard.press('ControlOrMeta+End');
      await editor.page.keyboard.insertText(text);
    };

    await after('Opening', /value/, () => editor.open('coffee.fpomdp', writeModel(problem, 'fpomdp').text));
    await after('Analyze Model', /point-based solving[^]*time limit\s*\n/, () =>
      editor.command('fpomdp: Analyze Model'),
    );
    await after('The report', /(KL|tracing)[^]*time limit\s*\n/, () => editor.command('fpomdp: Show Report'));
    await after('A new scheme', /Mine/, () => append('\nscheme Mine = {}\n'));
    await after('A new name', /Ours/, () => editor.replace('Mine', 'Ours'));
    await editor.screenshot('kept-work');
    await editor.closeAll();
    await after('Reopening', /value/, () => editor.open('coffee.fpomdp'));
    assert.deepEqual(solves, ['Opening', 'Analyze Model']);

    assert.notDeepEqual(storedFiles(), []);
    await editor.command('fpomdp: Clear Stored Results');
    await editor.notification(/Cleared the stored results/);
    assert.deepEqual(storedFiles(), []);
  },
);
