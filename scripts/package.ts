// Builds the .vsix from a folder that holds only what the extension needs.
import { createVSIX } from '@vscode/vsce';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { build } from './build.ts';
import { ASSETS, PAGES } from './build/entries.ts';
import { NOTICES_FILE, thirdPartyNotices } from './build/notices.ts';
import { readManifest, ROOT, VSIX } from './project.ts';

const COPIED = [
  'LICENSE',
  'language-configuration.json',
  'client/icon.png',
  'client/languages',
  'client/walkthrough',
  'examples',
  'snippets',
  'syntaxes',
  ...ASSETS.map((path) => `dist/${basename(path)}`),
];
const NPM_ONLY = ['bin', 'exports', 'files', 'scripts', 'overrides', 'devDependencies', 'allowScripts'];

const outputs = await build(['extension', 'server', ...Object.keys(PAGES)]);
const stage = mkdtempSync(join(tmpdir(), 'fpomdp-vsix-'));
try {
  for (const path of [...COPIED, ...Object.keys(outputs)])
    cpSync(join(ROOT, path), join(stage, path), { recursive: true });
  cpSync(join(ROOT, 'client', 'README.md'), join(stage, 'README.md'));
  const manifest = Object.entries(readManifest()).filter(([field]) => !NPM_ONLY.includes(field));
  writeFileSync(join(stage, 'package.json'), JSON.stringify(Object.fromEntries(manifest), null, 2));
  writeFileSync(join(stage, NOTICES_FILE), thirdPartyNotices(outputs));
  writeFileSync(join(stage, '.vscodeignore'), '');
  await createVSIX({ cwd: stage, packagePath: VSIX, dependencies: false, allowMissingRepository: true });
} finally {
  rmSync(stage, { recursive: true });
}
