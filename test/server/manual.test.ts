// The manifest, the server and docs/editor.md name the same settings and commands.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readManifest } from '../../scripts/project.ts';
import { DEFAULT_SETTINGS } from '../../src/options/settings.ts';
import { textOf } from '../support/files.ts';

const { configuration, commands } = readManifest().contributes;
const manual = textOf('docs/editor.md');

test('the settings and their defaults', () => {
  const settings = Object.entries(configuration.properties).map(([name, setting]) => [name, setting.default]);
  assert.deepEqual(
    settings,
    Object.entries(DEFAULT_SETTINGS).map(([name, value]) => [`fpomdp.${name}`, value]),
  );
  for (const [name, value] of settings) assert.ok(manual.includes(`| \`${name}\` | \`${value}\` |`), name);
});

test('the commands', () => {
  for (const { title, command } of commands) assert.ok(manual.includes(`| ${title} | \`${command}\` |`), title);
});
