import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { binOf, DIST, replaceFile, ROOT, runNode } from '../project.ts';

const IMPORTED = /(?:from |import\()['"]([^'"]+)['"]/g;

function emit(entries: readonly string[], folder: string): void {
  const compilerOptions = {
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: join(ROOT, 'src'),
    outDir: folder,
    typeRoots: [join(ROOT, 'node_modules', '@types')],
  };
  const files = entries.map((entry) => join(ROOT, entry));
  const config = join(folder, 'tsconfig.json');
  writeFileSync(config, JSON.stringify({ extends: join(ROOT, 'tsconfig.json'), compilerOptions, files, include: [] }));
  runNode([binOf('typescript', 'tsc'), '-p', config]);
}

/** Writes to dist/types the declarations that the entries reach, and returns their paths. */
export function writeDeclarations(entries: readonly string[]): string[] {
  const emitted = mkdtempSync(join(tmpdir(), 'fpomdp-types-'));
  emit(entries, emitted);
  const declarationOf = (source: string): string => source.replace(/\.ts$/, '.d.ts');
  const reached = new Set(entries.map((entry) => declarationOf(join(entry.slice('src/'.length)))));
  for (const path of reached) {
    const text = readFileSync(join(emitted, path), 'utf8');
    for (const [, imported] of text.matchAll(IMPORTED)) {
      // Packages are bundled, so users do not have their types.
      if (!imported.startsWith('.')) throw new Error(`The library's types reach "${imported}", through ${path}.`);
      reached.add(declarationOf(join(dirname(path), imported)));
    }
    replaceFile(join(DIST, 'types', path), text.replaceAll(/\.ts(['"])/g, '.js$1'));
  }
  rmSync(emitted, { recursive: true });
  // The bundles are CommonJS, and their types must say the same for `require` to accept them.
  replaceFile(join(DIST, 'types', 'package.json'), '{ "type": "commonjs" }\n');
  return [...reached, 'package.json'].map((path) => join(DIST, 'types', path));
}
