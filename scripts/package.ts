// Builds the .vsix from a folder that holds only what the extension needs.
import { createVSIX } from '@vscode/vsce';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bundle } from './build.ts';
import { PAGES } from './build/entries.ts';
import { GLOSSARY_PAGE } from './build/glossary.ts';
import { NOTICES_FILE, thirdPartyNotices } from './build/notices.ts';
import { readManifest, replaceFile, ROOT, VSIX } from './project.ts';

const COPIED = [
  'LICENSE',
  'language-configuration.json',
  'client/icon.png',
  'client/languages',
  'client/walkthrough',
  GLOSSARY_PAGE,
  'examples',
  'syntaxes',
];
const NPM_ONLY = ['bin', 'exports', 'files', 'scripts', 'overrides', 'devDependencies', 'allowScripts'];

const stage = mkdtempSync(join(tmpdir(), 'fpomdp-vsix-'));
try {
  const { outputs } = await bundle(['extension', 'server', ...Object.keys(PAGES)], join(stage, 'dist'));
  for (const path of COPIED) cpSync(join(ROOT, path), join(stage, path), { recursive: true });
  cpSync(join(ROOT, 'client', 'README.md'), join(stage, 'README.md'));
  const manifest = Object.entries(readManifest()).filter(([field]) => !NPM_ONLY.includes(field));
  writeFileSync(join(stage, 'package.json'), JSON.stringify(Object.fromEntries(manifest), null, 2));
  writeFileSync(join(stage, NOTICES_FILE), thirdPartyNotices(outputs));
  writeFileSync(join(stage, '.vscodeignore'), '');
  const packagePath = join(stage, 'extension.vsix');
  // vsce would announce the file under its temporary name.
  const { log } = console;
  console.log = () => {};
  await createVSIX({ cwd: stage, packagePath, dependencies: false, allowMissingRepository: true });
  replaceFile(VSIX, readFileSync(packagePath));
  log(`Wrote ${VSIX}`);
} finally {
  rmSync(stage, { recursive: true });
}
