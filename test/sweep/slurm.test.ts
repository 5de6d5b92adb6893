import assert from 'node:assert/strict';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { parseModel, sweep } from '../../dist/library.cjs';
import { folder, fpomdp } from '../support/cli.ts';
import { obstacle, startCluster } from './cluster.ts';
import { WAGER } from './samples.ts';

/** A shell, or Slurm's patterns for file names, would make something else of these. */
const FILE = `it's "$(touch made)".fpomdp`;
const RESULTS = '50%j `touch made`; $HOME';
const COMMENT = "a b'; $(touch made)";

test(
  'through Slurm the rows are the same, and only what is missing is submitted',
  { skip: await obstacle() },
  async (t) => {
    const cluster = await startCluster(t, 'MaxArraySize=2');
    const model = await parseModel(WAGER, { fileName: FILE });
    const [vary, results] = [{ P: [0.5, 0.7, 0.9, 1.5] }, join(folder, RESULTS)];
    const visit = (...sbatch) => sweep(model, { vary, results, maxMarginal: 2, slurm: true, sbatch });
    const statuses = ({ rows }) => rows.map(({ status }) => status).join(' ');

    await assert.rejects(visit('--partition=none'), /not submitted.*invalid partition/is);
    assert.deepEqual(readdirSync(join(results, 'slurm')), []);

    const first = await visit('--hold', `--comment=${COMMENT}`);
    assert.equal(statuses(first), 'queued queued queued failed');
    assert.match(first.notes.join(' '), /^Submitted 2 points as job \d+\. Submitted 1 point as job \d+\.$/);
    const held = (await cluster.queue()).sort();
    assert.equal(held.length, 3);
    assert.equal(await cluster.ask('squeue', '--noheader', '--format=%k', `--jobs=${held[2]}`), COMMENT);
    assert.deepEqual((await visit()).notes, []);

    // One point is lost, one runs, and one still waits.
    await cluster.ask('scancel', held[0]);
    await cluster.ask('scontrol', 'release', held[2]);
    await cluster.drained(1);
    const second = await visit('--hold');
    assert.equal(statuses(second), 'queued queued done failed');
    assert.match(second.notes.join(' '), /^Submitted 1 point as job \d+\.$/);
    assert.deepEqual([second.rows[0].notes, second.rows[1].notes], [['An earlier job left no result.'], []]);

    await cluster.ask('scontrol', 'release', (await cluster.queue()).join());
    await cluster.drained();
    writeFileSync(join(folder, FILE), WAGER);
    const flags = ['--vary', 'P=0.5,0.7,0.9,1.5', '--max-marginal', '2', '--results', RESULTS, '--slurm', '--json'];
    const gathered = JSON.parse((await fpomdp('sweep', FILE, ...flags, '--sbatch=--hold')).stdout);
    assert.deepEqual([gathered.complete, gathered.reused, gathered.notes], [true, 3, []]);
    assert.deepEqual(gathered.rows, (await sweep(model, { vary, maxMarginal: 2, jobs: 1 })).rows);

    const written = readdirSync(folder, { recursive: true });
    assert.equal(written.filter((path) => path.endsWith('.log')).length, 3);
    assert.ok(!written.some((path) => path.endsWith('made')) && !existsSync('made'));
  },
);
