// Compiles the LP kernel to WebAssembly. As a script, it embeds the result in a source file, so that bundles carry it.

import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import asc from 'assemblyscript/asc';
import { replaceFile, ROOT } from '../project.ts';

const ENTRY = 'src/lp/kernel/index.ts';

/** The product is built with the defaults. Tests and the benchmark compare it with other builds. */
export interface KernelBuild {
  readonly simd?: boolean;
  readonly optimize?: boolean;
  /** Changes each source as it is read. */
  readonly edit?: (source: string, path: string) => string;
}

export async function compileKernel(build: KernelBuild = {}): Promise<Uint8Array<ArrayBuffer>> {
  const { simd = true, optimize = true, edit = (source) => source } = build;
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
  let binary = new Uint8Array();
  const { error, stderr } = await asc.main([ENTRY, '--baseDir', ROOT, '--outFile', 'kernel.wasm', ...flags], {
    readFile: (name, folder) => (name.endsWith('.ts') ? edit(readFileSync(resolve(folder, name), 'utf8'), name) : null),
    writeFile: (_name, contents) => void (binary = Uint8Array.from(contents as Uint8Array)),
  });
  if (error !== null) throw new Error(`The LP kernel does not compile.\n${stderr.toString()}`);
  return binary;
}

if (import.meta.main) {
  const text = Buffer.from(await compileKernel()).toString('base64');
  replaceFile(join(ROOT, process.argv[2]), `// Generated from ${ENTRY}.\nexport const BINARY: string = '${text}';\n`);
}
