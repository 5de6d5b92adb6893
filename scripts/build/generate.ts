import { existsSync, globSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { binOf, ROOT, runNode } from '../project.ts';

const KERNEL_SCRIPT = 'scripts/build/kernel.ts';
const KERNEL_SOURCES = ['src/lp/kernel/**/*.ts', 'src/lp/{tolerances,row-kinds}.ts', KERNEL_SCRIPT];
const KERNEL_BINARY = 'src/lp/generated/binary.ts';

function isOlder(output: string, inputs: readonly string[]): boolean {
  if (!existsSync(join(ROOT, output))) return true;
  const changedAt = (path: string): number => statSync(join(ROOT, path)).mtimeMs;
  return globSync([...inputs], { cwd: ROOT }).some((input) => changedAt(input) > changedAt(output));
}

/** Writes the sources that are made from other sources, where they are missing or out of date. */
export function generateSources(): void {
  if (isOlder(KERNEL_BINARY, KERNEL_SOURCES)) runNode([KERNEL_SCRIPT, KERNEL_BINARY]);
  if (isOlder('src/language/generated/grammar.ts', ['src/language/**/*.langium', 'langium-config.json'])) {
    runNode([binOf('langium-cli', 'langium'), 'generate', '--mode', 'production']);
  }
}
