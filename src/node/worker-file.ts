import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import manifest from '../../package.json' with { type: 'json' };

/**
 * The file of the worker NAME, which lies beside the module that asks: NAME.ts among the sources, NAME.cjs among the
 * bundles. A user's bundler leaves it behind, and it is then sought in the installed package. Pass `import.meta.url`.
 * The command line is found in the same way, for work that another machine is to do.
 */
export function workerFile(name: `${string}-worker` | 'cli', moduleUrl: string): URL {
  const beside = new URL(`./${name}.${moduleUrl.endsWith('.ts') ? 'ts' : 'cjs'}`, moduleUrl);
  if (existsSync(beside)) return beside;
  try {
    const load = createRequire(moduleUrl);
    const installed = load.resolve(`${manifest.name}/package.json`);
    // Jobs and their results have no stable form from one version to the next.
    return load(installed).version === manifest.version
      ? new URL(`dist/${name}.cjs`, pathToFileURL(installed))
      : beside;
  } catch {
    return beside;
  }
}
