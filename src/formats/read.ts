import type { Overrides, Reading } from '../model/problem.ts';
import { detectFormat, type ModelFormat, splitFileName } from './detect.ts';
import { FILE_START } from './reading/findings.ts';

type Reader = (text: string, overrides?: Overrides) => Reading;

/** Each is loaded when it is first needed: a .pomdp file should not wait for a parser generator or an XML parser. */
const READERS: Record<ModelFormat, () => Promise<Reader>> = {
  fpomdp: async () => (await import('../language/read.ts')).readFpomdp,
  pomdp: async () => (await import('./cassandra/read.ts')).readCassandra,
  pomdpx: async () => (await import('./pomdpx/read.ts')).readPomdpx,
  spudd: async () => (await import('./spudd/read.ts')).readSpudd,
};

/** Reads a model in any format. Where the format has no name for a model, it is named after its file. */
export async function readModel(fileName: string, text: string, overrides: Overrides = {}): Promise<Reading> {
  const format = detectFormat(fileName, text);
  if (format === null) {
    const message =
      'Neither the name of this file nor its first lines show its format. A .fpomdp file opens with "model", ' +
      'a .pomdp file with a line such as "discount:", POMDPX with <pomdpx>, and SPUDD with "(variables".';
    const findings = [{ severity: 'error', code: 'unknown-format', message, span: FILE_START }] as const;
    return { problem: null, sources: null, findings };
  }
  const reading = (await READERS[format]())(text, overrides);
  if (format === 'fpomdp' || reading.problem === null) return reading;
  const { model } = reading.problem;
  return {
    ...reading,
    problem: { ...reading.problem, model: { ...model, name: splitFileName(fileName).stem || model.name } },
  };
}
