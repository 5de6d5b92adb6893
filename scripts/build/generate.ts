import { existsSync, globSync, statSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { binOf, ROOT, runNode } from '../project.ts';
import { writeGlossary } from './glossary.ts';
import { writeSettings } from './manifest.ts';

const KERNEL_SCRIPT = 'scripts/build/kernel.ts';
/** What a kernel can depend on outside its own folder. */
const SHARED_WITH_KERNELS = [
  'src/lp/{tolerances,row-kinds}.ts',
  'src/lp/kernel/**/*.ts',
  'src/solve/*/layout.ts',
  KERNEL_SCRIPT,
];

function isOlder(output: string, inputs: readonly string[]): boolean {
  if (!existsSync(join(ROOT, output))) return true;
  const changedAt = (path: string): number => statSync(join(ROOT, path)).mtimeMs;
  return globSync([...inputs], { cwd: ROOT }).some((input) => changedAt(input) > changedAt(output));
}

/** The AssemblyScript in each FOLDER/kernel becomes FOLDER/generated/binary.ts. */
function generateKernels(): void {
  for (const path of globSync('src/**/kernel/index.ts', { cwd: ROOT })) {
    const entry = path.replaceAll(sep, posix.sep);
    const folder = posix.dirname(entry);
    const binary = posix.join(folder, '../generated/binary.ts');
    if (isOlder(binary, [`${folder}/**/*.ts`, ...SHARED_WITH_KERNELS])) runNode([KERNEL_SCRIPT, entry, binary]);
  }
}

/** Writes the sources that are made from other sources, where they are missing or out of date. */
export function generateSources(): void {
  writeSettings();
  writeGlossary();
  generateKernels();
  if (isOlder('src/language/generated/grammar.ts', ['src/language/**/*.langium', 'langium-config.json'])) {
    runNode([binOf('langium-cli', 'langium'), 'generate', '--mode', 'production']);
  }
}
