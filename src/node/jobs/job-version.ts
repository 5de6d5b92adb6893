// Apart from the runner, since loading node:crypto would hold up the start of every command's thread.

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { JobRunner } from './job-runner.ts';

/** It changes with the code that jobs run: a bundled worker names each of its chunks by a hash of its text. */
export function jobVersion({ file }: JobRunner): string {
  return createHash('sha256').update(readFileSync(file)).update(process.versions.v8).digest('hex');
}
