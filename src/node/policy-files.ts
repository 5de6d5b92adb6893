import fs from 'node:fs';
import type { ImportedPolicy } from '../formats/policies/policy.ts';
import type { Model } from '../model/model.ts';
import type { ValueFunction } from '../model/value-function.ts';
import { readTextFile, type WriteOptions, writeTextFiles } from './files.ts';

function otherCase(text: string): string {
  return text === text.toLowerCase() ? text.toUpperCase() : text.toLowerCase();
}

/** Reads a .alpha, .pg or .policy file, and the other files of its run that lie beside it. */
export async function importPolicy(path: string, model: Model): Promise<ImportedPolicy> {
  const { readPolicy } = await import('../formats/policies/policy.ts');
  const readSibling = (sibling: string): string | null => {
    const inEitherCase = [sibling, sibling.replace(/\w+$/, otherCase)];
    const found = inEitherCase.find((candidate) => fs.existsSync(candidate));
    return found === undefined ? null : readTextFile(found);
  };
  return readPolicy({ path, text: readTextFile(path) }, model, readSibling);
}

/** The extension chooses the format. For pomdp-solve that is several files, and none is written unless all can be. */
export async function exportPolicy(
  path: string,
  model: Model,
  valueFunction: ValueFunction,
  options: WriteOptions = {},
): Promise<{ paths: string[]; notes: string[] }> {
  const { writePolicy } = await import('../formats/policies/policy.ts');
  const { files, notes } = writePolicy(path, model, valueFunction);
  writeTextFiles(files, options);
  return { paths: files.map((file) => file.path), notes };
}
