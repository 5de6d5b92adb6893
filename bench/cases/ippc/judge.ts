// Plays an exported policy in rddlsim, through the judge that lies beside the public models.

import { copyFileSync, mkdtempSync, readFileSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import { DIST } from '../../../scripts/project.ts';
import { corpusFile } from '../../support/case.ts';
import { timeProcess } from '../../support/processes.ts';

/** rddlsim takes seconds for one run of the largest instances. */
const SECONDS_PER_RUN = 30;

export interface Judged {
  readonly mean: number;
  /** Of the 95 % interval. */
  readonly halfWidth: number;
}

export async function judged(
  rddlsim: string,
  instance: string,
  policy: string,
  runs: number,
  scratch: string,
): Promise<Judged> {
  const tools = join(corpusFile('rddl'), '..', '..', 'tools');
  // rddlsim reads every file in the folder that it is given.
  const folder = mkdtempSync(join(scratch, 'problem-'));
  for (const file of [instance, join(dirname(instance), 'domain.rddl')])
    copyFileSync(file, join(folder, basename(file)));
  const [, name] = /^\s*instance\s+(\S+?)\s*\{/m.exec(readFileSync(instance, 'latin1'))!;
  const classes = [join(rddlsim, 'bin'), join(rddlsim, 'lib', '*')].join(delimiter);
  const agent = [process.execPath, join(tools, 'agent.cjs'), join(DIST, 'runtime.cjs'), policy];
  const args = ['-XX:+UseSerialGC', '-cp', classes, join(tools, 'Judge.java'), folder, name, String(runs), ...agent];
  const { stdout, timedOut } = await timeProcess('java', args, { limit: SECONDS_PER_RUN * runs });
  if (timedOut) throw new Error(`rddlsim did not finish ${runs} runs of ${name}.`);
  const [mean, halfWidth] = stdout.trim().split('\n').at(-1)!.split(' ').map(Number);
  return { mean, halfWidth };
}
