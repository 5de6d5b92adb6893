import { ownFindings, type Reading } from '../../model/problem.ts';
import { FileError } from '../../node/files.ts';
import type { Diagnostic } from '../../present/diagnostics.ts';
import { modelText } from '../../present/solution.ts';
import { counted } from '../../support/words.ts';
import { EXIT, type ExitStatus } from '../exit.ts';
import type { Flags } from '../flags.ts';
import { diagnosticLines, locate, readModelFile } from '../model-file.ts';
import { expandPattern } from '../patterns.ts';
import { print, printJson, warn } from '../terminal.ts';

interface Checked {
  readonly file: string;
  readonly valid: boolean;
  /** Why it could not be read. */
  readonly error?: string;
  readonly diagnostics: readonly Diagnostic[];
}

export async function main(paths: string[], flags: Flags): Promise<ExitStatus> {
  const results: Checked[] = [];
  for (const path of paths.flatMap(expandPattern)) results.push(await check(path, flags));
  if (flags.json) {
    const files = results.map(({ file, valid, error }) => ({ file, valid, error }));
    printJson({ files, diagnostics: results.flatMap(({ diagnostics }) => diagnostics) });
  }
  if (results.some(({ error }) => error !== undefined)) return EXIT.wrongCall;
  return results.every(({ valid }) => valid) ? EXIT.done : EXIT.modelFault;
}

function contentsOf({ problem, part }: Reading): string {
  if (problem !== null) return modelText(problem.model);
  const { title, instances } = part!;
  return `the ${title}${instances.length === 0 ? '' : `, with ${counted(instances.length, 'instance')} in its folder`}`;
}

async function check(path: string, flags: Flags): Promise<Checked> {
  try {
    const file = await readModelFile(path, flags);
    const diagnostics = locate(file, ownFindings(file));
    const valid = diagnostics.every(({ severity }) => severity !== 'error');
    const verdict = valid ? [`${path} is valid: ${contentsOf(file)}.`] : [];
    if (!flags.json) print([...diagnosticLines(file, diagnostics), ...verdict]);
    return { file: path, valid, diagnostics };
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    warn([`fpomdp: ${error.message}`]);
    return { file: path, valid: false, error: error.message, diagnostics: [] };
  }
}
