import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** npm itself does not retry a download that breaks off midway. */
const ATTEMPTS = 4;

/** Whether an install that `npmInstall` began is running this script. */
export const IS_INSTALLING = process.env.FPOMDP_INSTALLING === '1';

/** An npm that runs a script hands down its own settings. These would send our install elsewhere, or make it none. */
const OUTER_SETTINGS = /^npm_config_(global|location|prefix|local_prefix|omit|dry_run|install_links|workspaces?)$/i;

/** Runs `npm install` in a folder. If every attempt fails, so does this process. */
export function npmInstall(folder, flags) {
  const inherited = Object.entries(process.env).filter(([name]) => !OUTER_SETTINGS.test(name));
  const env = { ...Object.fromEntries(inherited), FPOMDP_INSTALLING: '1' };
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    // A later attempt asks only for what the earlier ones did not get.
    const command = [process.env.npm_execpath, 'install', ...flags, ...(attempt > 1 ? ['--prefer-offline'] : [])];
    if (spawnSync(process.execPath, command, { cwd: folder, env, stdio: 'inherit' }).status === 0) return;
    if (attempt < ATTEMPTS) console.log('The install failed. Trying again.');
  }
  process.exit(1);
}

function isInstalled(folder) {
  const readJson = (...path) => JSON.parse(readFileSync(join(folder, ...path), 'utf8'));
  // npm writes this record last, so an interrupted install has none.
  if (!existsSync(join(folder, 'node_modules', '.package-lock.json'))) return false;
  const installed = readJson('node_modules', '.package-lock.json').packages;
  const locked = readJson('package-lock.json').packages;
  return Object.keys(locked[''].devDependencies)
    .map((name) => `node_modules/${name}`)
    .every((path) => installed[path]?.version === locked[path].version);
}

/** Returns whether it had to. */
export function installUnlessInstalled(folder) {
  if (isInstalled(folder)) return false;
  console.log(`Installing packages in ${folder}`);
  // npm would warn of every tool that needs a later Node than this one. They all run on the project's own.
  npmInstall(folder, ['--no-save', '--include=dev', '--no-fund', '--loglevel=error']);
  return true;
}
