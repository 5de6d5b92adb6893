import fs from 'node:fs';
import path from 'node:path';
import { readModel } from '../formats/read.ts';
import type { Folder, Overrides, Reading } from '../model/problem.ts';
import { lookUpOrMake } from '../support/memo.ts';
import { FileError, readTextFile } from './files.ts';

/**
 * The folder of a file, on the disk. It reads each file once, so a model that is read again stays the same. `unsaved`
 * has, by path, the texts that an editor holds.
 */
export function folderOf(file: string, unsaved: ReadonlyMap<string, string> = new Map()): Folder {
  const folder = path.dirname(file);
  const texts = new Map(unsaved);
  const read: Folder['read'] = (other) => ({
    path: other,
    text: lookUpOrMake(texts, other, () => readTextFile(other)),
  });
  let paths: string[] | undefined;
  return {
    read,
    neighbours(isWanted) {
      paths ??= [
        ...new Set([...filesIn(folder), ...[...unsaved.keys()].filter((open) => path.dirname(open) === folder)]),
      ];
      return paths
        .filter((other) => path.basename(other) !== path.basename(file) && isWanted(other))
        .sort(new Intl.Collator('en', { numeric: true }).compare)
        .flatMap((other) => {
          try {
            return read(other);
          } catch (error) {
            if (error instanceof FileError) return [];
            throw error;
          }
        });
    },
  };
}

/** Only regular files, since reading a pipe could wait for ever, and no hidden ones, which editors leave behind. */
function filesIn(folder: string): string[] {
  const isFile = (entry: fs.Dirent): boolean =>
    entry.isFile() ||
    (entry.isSymbolicLink() && unlessFailing(() => fs.statSync(path.join(folder, entry.name)).isFile(), false));
  const entries = unlessFailing(() => fs.readdirSync(folder, { withFileTypes: true }), []);
  return entries
    .filter((entry) => !entry.name.startsWith('.') && isFile(entry))
    .map(({ name }) => path.join(folder, name));
}

function unlessFailing<Result>(look: () => Result, fallback: Result): Result {
  try {
    return look();
  } catch {
    return fallback;
  }
}

/** Reads a model from the disk, with whatever other files it needs. Throws FileError. */
export async function readModelAt(
  file: string,
  overrides: Overrides = {},
): Promise<Reading & { readonly text: string }> {
  const text = readTextFile(file);
  return { ...(await readModel(file, text, overrides, folderOf(file))), text };
}
