import { globSync } from 'node:fs';
import { basename } from 'node:path';
import { ROOT } from '../project.ts';

/** What runs on Node. Each becomes dist/NAME.cjs. */
export const PROGRAMS: Readonly<Record<string, string>> = {
  cli: 'src/cli/main.ts',
  library: 'src/library/index.ts',
  runtime: 'src/library/runtime.ts',
  server: 'server/main.ts',
  extension: 'client/extension.ts',
};

/** What runs in a browser. Each becomes dist/NAME.js, with dist/NAME.css if it imports styles. */
export const PAGES: Readonly<Record<string, string>> = {
  report: 'src/report/page/main.ts',
};

/** The programs that other code imports, and that therefore come with type declarations. */
export const LIBRARIES: readonly string[] = ['library', 'runtime'];

/** Files that code opens by name, beside the bundles. */
export const ASSETS: readonly string[] = ['node_modules/glpk.js/dist/glpk.wasm'];

/** Every src/…/NAME-worker.ts becomes dist/NAME-worker.cjs, where `workerFile` looks for it. */
export function workers(): Record<string, string> {
  const paths = globSync('src/**/*-worker.ts', { cwd: ROOT }).sort();
  return Object.fromEntries(paths.map((path) => [basename(path, '.ts'), path]));
}
