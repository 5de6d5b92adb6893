import { existsSync, globSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { binOf, ROOT, runNode } from '../project.ts';

const SIMD_SCRIPT = 'scripts/build/simd.ts';
const SIMD_SOURCE = 'src/lp/simd/assembly/loops.ts';
const SIMD_BINARY = 'src/lp/simd/generated/binary.ts';

function isOlder(output: string, inputs: readonly string[]): boolean {
  if (!existsSync(join(ROOT, output))) return true;
  const changedAt = (path: string): number => statSync(join(ROOT, path)).mtimeMs;
  return globSync([...inputs], { cwd: ROOT }).some((input) => changedAt(input) > changedAt(output));
}

/** Writes the sources that are made from other sources, where they are missing or out of date. */
export function generateSources(): void {
  if (isOlder(SIMD_BINARY, [SIMD_SOURCE, SIMD_SCRIPT])) runNode([SIMD_SCRIPT, SIMD_SOURCE, SIMD_BINARY]);
  if (isOlder('src/language/generated/grammar.ts', ['src/language/**/*.langium', 'langium-config.json'])) {
    runNode([binOf('langium-cli', 'langium'), 'generate', '--mode', 'production']);
  }
}
