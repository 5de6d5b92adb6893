// Reading RDDL: every public instance, each in a process of its own.

import assert from 'node:assert/strict';
import { globSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type Bench, corpusFile } from '../support/case.ts';
import { timeCli } from '../support/processes.ts';
import { printTable } from '../support/tables.ts';

export async function run(bench: Bench): Promise<void> {
  const rows: [domain: string, instances: number, seconds: number, megabytes: number][] = [];
  for (const folder of globSync(join(corpusFile('rddl'), '*/')).sort()) {
    const files = globSync(join(folder, 'instance*.rddl'));
    let [seconds, megabytes] = [0, 0];
    for (const file of files) {
      const timed = await timeCli(['check', file]);
      assert.match(timed.stdout, /is valid/);
      [seconds, megabytes] = [Math.max(seconds, timed.seconds), Math.max(megabytes, timed.megabytes)];
    }
    if (files.length > 0) rows.push([basename(folder), files.length, seconds, megabytes]);
  }
  printTable(['Domain', 'Instances', 'Most seconds', 'Most MB'], rows);
  const count = rows.reduce((sum, row) => sum + row[1], 0);
  const most = (column: 2 | 3): number => Math.max(...rows.map((row) => row[column]));
  bench.target({ name: `The slowest of ${count} RDDL instances`, value: most(2), unit: 's', atMost: 3 });
  bench.target({ name: `The largest of ${count} RDDL instances`, value: most(3), unit: 'MB', atMost: 500 });
}
