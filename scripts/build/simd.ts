import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import asc from 'assemblyscript/asc';
import { MAX_PAGES } from '../../src/lp/simd/pages.ts';
import { replaceFile, ROOT } from '../project.ts';

// Compiles the LP kernel's hot loops to WebAssembly, and embeds them in a source file, so that bundles carry them.
const [source, output] = process.argv.slice(2);
const memory = ['--importMemory', '--sharedMemory', '--initialMemory', '1', '--maximumMemory', String(MAX_PAGES)];
const features = ['--enable', 'simd,threads', '--runtime', 'stub', '--noAssert', '-O3'];
let binary = '';
const { error, stderr } = await asc.main(
  [source, '--baseDir', ROOT, '--outFile', 'loops.wasm', ...memory, ...features],
  {
    writeFile: (_name, contents) => void (binary = Buffer.from(contents).toString('base64')),
  },
);
if (error !== null) {
  console.error(stderr.toString());
  process.exit(1);
}
mkdirSync(dirname(join(ROOT, output)), { recursive: true });
replaceFile(join(ROOT, output), `// Generated from ${source}.\nexport const BINARY: string = '${binary}';\n`);
