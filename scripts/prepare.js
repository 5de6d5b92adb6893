// npm runs this when it installs the project from a folder or a git URL. From a folder, it first installs none of the
// project's packages, and so not the project's own Node either. This is plain JavaScript for that reason.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { IS_INSTALLING, installUnlessInstalled } from './npm-install.js';

const root = fileURLToPath(new URL('..', import.meta.url));

// An install in the project's folder runs this script again, and that run builds.
if (IS_INSTALLING || !installUnlessInstalled(root)) {
  // The shell finds the project's own Node first, as in any npm script.
  process.exitCode = spawnSync('node scripts/build.ts', { cwd: root, stdio: 'inherit', shell: true }).status ?? 1;
}
