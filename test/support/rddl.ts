import { readModelAt } from '../../src/node/folder.ts';

/** The model of an RDDL instance, whose domain lies in the same file or folder. */
export async function loadRddl(file) {
  const { problem, findings } = await readModelAt(file);
  if (problem === null) throw new Error(`${file}: ${findings.map(({ message }) => message).join(' ')}`);
  return problem.model;
}
