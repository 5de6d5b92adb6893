// Installs the packages of a folder (the project's, by default) unless they are there. It is plain JavaScript, since
// it runs before the project's own Node is installed.
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { npmInstall } from './npm-install.js';

const folder = resolve(fileURLToPath(new URL('..', import.meta.url)), process.argv[2] ?? '.');
const readJson = (...path) => JSON.parse(readFileSync(join(folder, ...path), 'utf8'));

function isInstalled() {
  // npm writes this record last, so an interrupted install has none.
  if (!existsSync(join(folder, 'node_modules', '.package-lock.json'))) return false;
  const installed = readJson('node_modules', '.package-lock.json').packages;
  const locked = readJson('package-lock.json').packages;
  return Object.keys(locked[''].devDependencies)
    .map((name) => `node_modules/${name}`)
    .every((path) => installed[path]?.version === locked[path].version);
}

if (!isInstalled()) {
  console.log(`Installing packages in ${folder}`);
  // npm would warn of every tool that needs a later Node than this one. They all run on the project's own.
  npmInstall(folder, ['--no-save', '--include=dev', '--no-fund', '--loglevel=error']);
}
