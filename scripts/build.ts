// Builds dist/. With names, such as `node scripts/build.ts cli server`, it builds only those entries and the workers.
import type { Metafile } from 'esbuild';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { bundlePages, bundlePrograms } from './build/bundle.ts';
import { writeDeclarations } from './build/declarations.ts';
import { ASSETS, LIBRARIES, PAGES, PROGRAMS, workers } from './build/entries.ts';
import { generateSources } from './build/generate.ts';
import { NOTICES_FILE, thirdPartyNotices } from './build/notices.ts';
import { DIST, replaceFile, ROOT } from './project.ts';

function pick(entries: Readonly<Record<string, string>>, names: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    Object.entries(entries).filter(([name, path]) => names.includes(name) && existsSync(join(ROOT, path))),
  );
}

function writeToDist(name: string, contents: string | Uint8Array): string {
  replaceFile(join(DIST, name), contents);
  return join(DIST, name);
}

/** Chunks are named by their contents, so those of earlier builds would pile up. */
function removeAllBut(kept: ReadonlySet<string>): void {
  for (const file of readdirSync(DIST, { recursive: true, withFileTypes: true })) {
    const path = join(file.parentPath, file.name);
    if (file.isFile() && !kept.has(path) && !path.endsWith('.tmp')) rmSync(path, { force: true });
  }
}

/** Builds the named entries, or all of them, and returns what went into each file. */
export async function build(only: readonly string[] = []): Promise<Metafile['outputs']> {
  const known = Object.keys({ ...PROGRAMS, ...PAGES });
  const unknown = only.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`There is no entry "${unknown}". The entries are ${known.join(', ')}.`);
  const names = only.length > 0 ? only : known;

  generateSources();
  const assets = ASSETS.map((path) => writeToDist(basename(path), readFileSync(join(ROOT, path))));
  const pages = await bundlePages(pick(PAGES, names));
  const programs = await bundlePrograms({ ...pick(PROGRAMS, names), ...workers() });
  const outputs = { ...pages.outputs, ...programs.outputs };
  const libraries = Object.values(
    pick(
      PROGRAMS,
      names.filter((name) => LIBRARIES.includes(name)),
    ),
  );
  const declarations = libraries.length > 0 ? writeDeclarations(libraries) : [];
  if (only.length === 0) {
    const notices = writeToDist(NOTICES_FILE, thirdPartyNotices(outputs));
    const bundles = Object.keys(outputs).map((path) => join(ROOT, path));
    removeAllBut(new Set([...assets, ...bundles, ...declarations, notices]));
  }
  return outputs;
}

if (import.meta.main) {
  try {
    await build(process.argv.slice(2));
  } catch (error) {
    // esbuild has printed its own errors, with their places.
    if (error instanceof Error && !('errors' in error)) console.error(error.message);
    process.exitCode = 1;
  }
}
