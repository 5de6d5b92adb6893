import path from 'node:path';
import { readRddl } from '../../src/formats/rddl/read.ts';
import { readTextFile } from '../../src/node/files.ts';

/** The model of an RDDL instance whose domain lies beside it as domain.rddl. */
export async function loadRddl(file) {
  const { problem, findings } = readRddl(
    readTextFile(path.join(path.dirname(file), 'domain.rddl')) + '\n' + readTextFile(file),
  );
  if (problem === null) throw new Error(`${file}: ${findings.map(({ message }) => message).join(' ')}`);
  return problem.model;
}
