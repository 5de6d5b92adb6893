import { build, type Metafile, transform } from 'esbuild';
import { basename, join } from 'node:path';
import { replaceFile, ROOT } from '../project.ts';

/** Node 22.1 and later keep compiled code between runs. A library leaves that choice to its host. */
const COMPILE_CACHE = "require('node:module').enableCompileCache?.();";
/** Once a user's bundler has put the library into an ES module, there is no `__filename`. */
const MODULE_FILE = "typeof __filename === 'string' ? __filename : (process.argv[1] ?? 'main')";
const MODULE_URL = `const __moduleUrl = require('node:url').pathToFileURL(${MODULE_FILE}).href;`;

function bannerFor(file: string, code: string): string {
  const startsThread = /^(cli|server|[a-z-]+-worker)\.cjs$/.test(file);
  return [
    file === 'cli.cjs' && '#!/usr/bin/env node',
    "'use strict';",
    startsThread && COMPILE_CACHE,
    code.includes('import.meta.url') && MODULE_URL,
  ]
    .filter(Boolean)
    .join('\n');
}

async function toCommonJs(file: string, code: string): Promise<string> {
  const converted = await transform(code, {
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': '__moduleUrl' },
    banner: bannerFor(file, code),
  });
  return converted.code;
}

/**
 * Bundles programs so that they share chunks, and so that `await import()` loads its code only when it runs. esbuild
 * splits only ES modules, so each chunk is turned into CommonJS afterwards.
 */
export async function bundlePrograms(entryPoints: Record<string, string>, outdir: string): Promise<Metafile> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints,
    outdir,
    outExtension: { '.js': '.cjs' },
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    external: ['vscode'],
    inject: [join(import.meta.dirname, 'group-by.ts')],
    legalComments: 'none',
    metafile: true,
    write: false,
  });
  const isEntry = (path: string): boolean => basename(path, '.cjs') in entryPoints;
  // Chunks go first, so that an entry never names a chunk that is not there yet.
  for (const { path, text } of outputFiles.sort((a, b) => Number(isEntry(a.path)) - Number(isEntry(b.path)))) {
    const code = await toCommonJs(basename(path), text);
    replaceFile(path, code, code.startsWith('#!') ? 0o755 : 0o644);
  }
  return metafile;
}

export async function bundlePages(entryPoints: Record<string, string>, outdir: string): Promise<Metafile> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints,
    outdir,
    bundle: true,
    format: 'iife',
    target: 'es2022',
    minify: true,
    legalComments: 'none',
    metafile: true,
    write: false,
  });
  for (const { path, contents } of outputFiles) replaceFile(path, contents);
  return metafile;
}
