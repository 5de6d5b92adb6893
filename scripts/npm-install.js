import { spawnSync } from 'node:child_process';

/** npm itself does not retry a download that breaks off midway. */
const ATTEMPTS = 4;

/** Runs `npm install` in a folder. If every attempt fails, so does this process. */
export function npmInstall(folder, flags) {
  for (let attempt = 1; attempt <= ATTEMPTS; attempt++) {
    // A later attempt asks only for what the earlier ones did not get.
    const command = [process.env.npm_execpath, 'install', ...flags, ...(attempt > 1 ? ['--prefer-offline'] : [])];
    if (spawnSync(process.execPath, command, { cwd: folder, stdio: 'inherit' }).status === 0) return;
    if (attempt < ATTEMPTS) console.log('The install failed. Trying again.');
  }
  process.exit(1);
}
