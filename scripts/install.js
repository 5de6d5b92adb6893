// Installs the packages of a folder (the project's, by default) unless they are there. It is plain JavaScript, since
// it runs before the project's own Node is installed.
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installUnlessInstalled } from './npm-install.js';

installUnlessInstalled(resolve(fileURLToPath(new URL('..', import.meta.url)), process.argv[2] ?? '.'));
