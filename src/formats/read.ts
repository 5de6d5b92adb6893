import type { Folder, Overrides, Reading } from '../model/problem.ts';
import { FpomdpError } from '../support/errors.ts';
import type { Finding, Span } from '../support/finding.ts';
import { detectFormat, type ModelFormat, splitFileName } from './detect.ts';
import { FILE_START } from './reading/findings.ts';

type Reader = (text: string, overrides: Overrides, path: string, folder: Folder) => Reading;

const NO_FOLDER: Folder = {
  read(path) {
    throw new FpomdpError(`Cannot read ${path}, since this model is not read from a folder.`);
  },
  neighbours: () => [],
};

/** Each is loaded when it is first needed: a .pomdp file should not wait for a parser generator or an XML parser. */
const READERS: Record<ModelFormat, () => Promise<Reader>> = {
  fpomdp: async () => (await import('../language/read.ts')).readFpomdp,
  pomdp: async () => (await import('./cassandra/read.ts')).readCassandra,
  pomdpx: async () => (await import('./pomdpx/read.ts')).readPomdpx,
  spudd: async () => (await import('./spudd/read.ts')).readSpudd,
  rddl: async () => (await import('./rddl/read.ts')).readRddl,
};

/** Reads a model in any format. Where the format has no name for a model, it is named after its file. */
export async function readModel(
  fileName: string,
  text: string,
  overrides: Overrides = {},
  folder = NO_FOLDER,
): Promise<Reading> {
  const format = detectFormat(fileName, text);
  if (format === null) {
    const message =
      'Neither the name of this file nor its first lines show its format. A .fpomdp file opens with "model", ' +
      'a .pomdp file with a line such as "discount:", POMDPX with <pomdpx>, SPUDD with "(variables", ' +
      'and RDDL with "domain", "non-fluents" or "instance".';
    const findings = [{ severity: 'error', code: 'unknown-format', message, span: FILE_START }] as const;
    return { problem: null, sources: null, findings };
  }
  const reading = (await READERS[format]())(text, overrides, fileName, folder);
  if (format === 'rddl' || reading.problem === null) return reading;
  const findings = [...unusedOverrides(overrides, reading.sources.model), ...reading.findings];
  const { model } = reading.problem;
  const name = format === 'fpomdp' ? model.name : splitFileName(fileName).stem || model.name;
  return { ...reading, findings, problem: { ...reading.problem, model: { ...model, name } } };
}

/** For a file that is not RDDL. */
function unusedOverrides(overrides: Overrides, span: Span): Finding[] {
  return (['domain', 'instance'] as const)
    .filter((option) => overrides[option] !== undefined)
    .map((option) => ({
      severity: 'warning',
      code: 'unused-option',
      message: `--${option} has no effect: it is only for RDDL files.`,
      span,
    }));
}
