// Compiles a kernel to WebAssembly. As a script, it embeds the result in a source file, so that bundles carry it.

import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import asc from 'assemblyscript/asc';
import { replaceFile, ROOT } from '../project.ts';

const PRUNING_KERNEL = 'src/pruning/kernel/index.ts';

/** The product is built with the defaults. Tests and the benchmark compare it with other builds. */
export interface KernelBuild {
  readonly entry?: string;
  readonly simd?: boolean;
  readonly optimize?: boolean;
  /** Changes each source as it is read. */
  readonly edit?: (source: string, path: string) => string;
}

export async function compileKernel(build: KernelBuild = {}): Promise<Uint8Array<ArrayBuffer>> {
  const { entry = PRUNING_KERNEL, simd = true, optimize = true, edit = (source) => source } = build;
  // Warning 112 is about SIMD values that JavaScript cannot take, and none reaches it.
  const flags = [
    '--runtime',
    'stub',
    '--noAssert',
    '--disableWarning',
    '112',
    '--use',
    'abort=',
    '--initialMemory',
    '16',
    optimize ? '-O3' : '-O0',
  ];
  if (simd) flags.push('--enable', 'simd');
  const ownOptions = join(dirname(entry), 'asconfig.json');
  if (existsSync(join(ROOT, ownOptions))) flags.push('--config', ownOptions);
  let binary = new Uint8Array();
  const { error, stderr } = await asc.main([entry, '--baseDir', ROOT, '--outFile', 'kernel.wasm', ...flags], {
    readFile: (name, folder) =>
      existsSync(resolve(folder, name)) ? edit(readFileSync(resolve(folder, name), 'utf8'), name) : null,
    writeFile: (_name, contents) => void (binary = Uint8Array.from(contents as Uint8Array)),
  });
  if (error !== null) throw new Error(`${entry} does not compile.\n${stderr.toString()}`);
  return binary;
}

if (import.meta.main) {
  const [entry, output] = process.argv.slice(2);
  const text = Buffer.from(await compileKernel({ entry })).toString('base64');
  replaceFile(join(ROOT, output), `// Generated from ${entry}.\nexport const BINARY: string = '${text}';\n`);
}
