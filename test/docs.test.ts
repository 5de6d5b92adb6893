// The manual's examples run as they are written, and its links and flags are real.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, globSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { ROOT } from '../scripts/project.ts';
import { folder, fpomdp } from './support/cli.ts';
import { textOf } from './support/files.ts';
import { argumentsOf, assertShows, blocksOf, transcriptsIn, TUTORIAL } from './support/manual.ts';

const PAGES = ['README.md', ...globSync('docs/**/*.md', { cwd: ROOT }).map((page) => page.replaceAll('\\', '/'))];

mkdirSync(join(folder, 'node_modules'));
symlinkSync(ROOT, join(folder, 'node_modules', 'fpomdp'), 'junction');

for (const page of PAGES) {
  // The tutorial's commands build on each other, and have a test of their own.
  for (const { command, shown } of page === TUTORIAL ? [] : blocksOf(page, 'console').flatMap(transcriptsIn)) {
    test(`${page}: ${command}`, async () => {
      const { stdout, stderr } = await fpomdp(...argumentsOf(command));
      assertShows(stdout + stderr, shown);
    });
  }

  blocksOf(page, 'js').forEach((code, at) => {
    test(`${page}: program ${at + 1} prints what it says`, async () => {
      const exports = blocksOf(page, 'sh').flatMap((block) => block.match(/^fpomdp export examples.*json$/gm) ?? []);
      for (const command of exports) await fpomdp(...argumentsOf(command));
      writeFileSync(join(folder, 'example.mjs'), code);
      const printed = execFileSync(process.execPath, ['example.mjs'], { cwd: folder, encoding: 'utf8' });
      const said = [...code.matchAll(/^console\.log.*; \/\/ (.*)/gm)].map(([, line]) => line);
      assert.deepEqual(printed.trimEnd().split('\n'), said);
    });
  });

  test(`${page}: its links lead somewhere`, () => {
    for (const [link, path, anchor] of textOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = path === '' ? page : join(dirname(page), path);
      assert.ok(existsSync(join(ROOT, target)), link);
      if (anchor === undefined) continue;
      const headings = textOf(target).match(/(?<=^#+ ).*/gm);
      assert.ok(
        headings.some(
          (heading) =>
            heading
              .toLowerCase()
              .replace(/[^\w -]/g, '')
              .replaceAll(' ', '-') === anchor,
        ),
        link,
      );
    }
  });
}

async function flagsOf(...commands) {
  const helps = await Promise.all(commands.map((command) => fpomdp('help', command)));
  return new Set(helps.flatMap(({ stdout }) => stdout.match(/(?<=^ {2})--[a-z-]+/gm)));
}

function flagsListedIn(page) {
  const rows = textOf(page).match(/^\| `--.*?` \|/gm);
  return new Set(rows.join().match(/--[a-z-]+/g));
}

test('the pages on the command line and on sweeps have exactly their flags', async () => {
  const usual = await flagsOf('check', 'solve', 'analyze', 'simulate', 'convert', 'export');
  assert.deepEqual(flagsListedIn('docs/cli.md'), usual);
  assert.deepEqual(flagsListedIn('docs/sweeps.md').difference(usual), (await flagsOf('sweep')).difference(usual));
});
