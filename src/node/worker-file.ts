import { extname } from 'node:path';

/**
 * The file of the worker NAME, which lies beside the module that asks: NAME.ts among the sources, NAME.cjs among the
 * bundles. Pass `import.meta.url`.
 */
export function workerFile(name: `${string}-worker`, moduleUrl: string): URL {
  return new URL(`./${name}${extname(moduleUrl)}`, moduleUrl);
}
