// Builds dist/. With names, such as `node scripts/build.ts cli server`, it builds only those entries and the workers.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { bundlePages, bundlePrograms } from './build/bundle.ts';
import { writeDeclarations } from './build/declarations.ts';
import { ASSETS, LIBRARIES, PAGES, PROGRAMS, workers } from './build/entries.ts';
import { generateSources } from './build/generate.ts';
import { NOTICES_FILE, thirdPartyNotices } from './build/notices.ts';
import { DIST, replaceFile, ROOT } from './project.ts';

function pick(entries: Readonly<Record<string, string>>, names: readonly string[]): Record<string, string> {
  return Object.fromEntries(Object.entries(entries).filter(([name]) => names.includes(name)));
}

/** Chunks are named by their contents, so those of earlier builds would pile up. */
function removeAllBut(kept: ReadonlySet<string>): void {
  for (const file of readdirSync(DIST, { recursive: true, withFileTypes: true })) {
    const path = join(file.parentPath, file.name);
    if (file.isFile() && !kept.has(path) && !path.endsWith('.tmp')) rmSync(path, { force: true });
  }
}

/** Bundles the named entries and the workers into a folder. Returns its files, and what went into each bundle. */
export async function bundle(names: readonly string[], folder: string) {
  generateSources();
  const assets = ASSETS.map((path) => join(folder, basename(path)));
  ASSETS.forEach((path, index) => replaceFile(assets[index], readFileSync(join(ROOT, path))));
  const pages = await bundlePages(pick(PAGES, names), folder);
  // Workers share no chunk with the programs: that would cut their code into dozens of files, each slow to load.
  const threads = await bundlePrograms(workers(), folder);
  const programs = await bundlePrograms(pick(PROGRAMS, names), folder);
  const outputs = { ...pages.outputs, ...threads.outputs, ...programs.outputs };
  return { outputs, files: [...assets, ...Object.keys(outputs).map((path) => resolve(ROOT, path))] };
}

async function build(only: readonly string[]): Promise<void> {
  const known = Object.keys({ ...PROGRAMS, ...PAGES });
  const unknown = only.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`There is no entry "${unknown}". The entries are ${known.join(', ')}.`);
  const names = only.length > 0 ? only : known;
  const { outputs, files } = await bundle(names, DIST);
  const libraries = LIBRARIES.filter((name) => names.includes(name)).map((name) => PROGRAMS[name]);
  const declarations = libraries.length > 0 ? writeDeclarations(libraries) : [];
  if (only.length > 0) return;
  const notices = join(DIST, NOTICES_FILE);
  replaceFile(notices, thirdPartyNotices(outputs));
  removeAllBut(new Set([...files, ...declarations, notices]));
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
