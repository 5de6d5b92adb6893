// Needs the peers' programs: FPOMDP_POMDP_SOLVE is the path of pomdp-solve, and FPOMDP_SARSOP that of pomdpsol.
// SARSOP's pomdpeval is used if it lies beside pomdpsol.
// FPOMDP_PEER_MODELS is the number of random models for each test.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { readModel } from '../../src/formats/read.ts';
import { writeModel } from '../../src/formats/write.ts';
import { valueAtStart } from '../../src/model/evaluate.ts';
import { certainly } from '../../src/model/model.ts';
import { constantTable } from '../../src/model/table.ts';
import { exportPolicy, importPolicy } from '../../src/node/policy-files.ts';
import { beliefTreeValue } from '../support/belief-tree.ts';
import { assertClose } from '../support/close.ts';
import { inCorpus, scratch, withCorpus } from '../support/files.ts';
import { randomModel, withConditions } from '../support/random-model.ts';
import { CORPUS, converted, exampleModel, modelOf, problemOf, readFile, solve, valueOf } from './helpers.ts';

const { FPOMDP_POMDP_SOLVE: pomdpSolve, FPOMDP_SARSOP: sarsop, FPOMDP_PEER_MODELS = '20' } = process.env;
const seeds = Array.from({ length: Number(FPOMDP_PEER_MODELS) }, (_, seed) => seed);
const withPomdpSolve = { skip: !pomdpSolve && 'FPOMDP_POMDP_SOLVE is not set' };
const withSarsop = { skip: !sarsop && 'FPOMDP_SARSOP is not set' };

function run(program, folder, ...args) {
  const { status, stdout, stderr } = spawnSync(program, args, { cwd: folder, encoding: 'utf8', timeout: 60_000 });
  assert.equal(status, 0, stdout.slice(-1000) + stderr);
  return stdout;
}

/** Gives the model as exported, for which the files of the run are. */
async function runPomdpSolve(model, folder, ...args) {
  const { text, notes } = writeModel(problemOf(model), 'pomdp');
  const horizon = /-horizon (\d+)/.exec(notes.join())?.[1];
  fs.writeFileSync(path.join(folder, 'model.pomdp'), text);
  run(pomdpSolve, folder, '-pomdp', 'model.pomdp', '-o', 'run', ...(horizon ? ['-horizon', horizon] : []), ...args);
  return modelOf(await readModel('model.pomdp', text, { horizon: horizon ? Number(horizon) : null }));
}

/** Gives the last bounds that it prints. */
function runSarsop(model, folder, format, seconds = 20) {
  fs.writeFileSync(path.join(folder, `model.${format}`), writeModel(problemOf(model), format).text);
  const output = run(
    sarsop,
    folder,
    `model.${format}`,
    '--precision',
    '0.0001',
    '--timeout',
    `${seconds}`,
    '-o',
    'run.policy',
  );
  const row = output.split('\n').findLast((line) => /^\s*[\d.e+-]+(\s+[\d.e+-]+){6,}\s*$/.test(line));
  return row?.trim().split(/\s+/).slice(3, 5).map(Number);
}

const importedValue = async (folder, file, model) =>
  valueAtStart(model, (await importPolicy(path.join(folder, file), model)).valueFunction);

test('pomdp-solve gives our value on exported random models', withPomdpSolve, async (t) => {
  for (const seed of seeds) {
    const folder = scratch(t);
    const model = randomModel(seed, { visible: seed % 3 === 0 ? 1 : 0, variables: 2, horizon: 1 + (seed % 2) });
    for (const one of [await runPomdpSolve(model, folder, '-save_all', 'true'), model]) {
      assertClose(await importedValue(folder, 'run.alpha', one), valueOf(model), 1e-6, `seed ${seed}`);
    }
  }
});

test("pomdp-solve's files for each epoch are read with their graphs", withPomdpSolve, async (t) => {
  const folder = scratch(t);
  const model = await exampleModel('tiger', { horizon: 5 });
  await runPomdpSolve(model, folder, '-save_all', 'true');
  const { valueFunction, notes } = await importPolicy(path.join(folder, 'run.alpha'), model);
  assert.equal(notes.length, 1);
  assertClose(valueAtStart(model, valueFunction), valueOf(model));
  assert.deepEqual(
    valueFunction.stages.map(({ sets }) => sets[0].vectors[0].successors?.length),
    [undefined, 2, 2, 2, 2],
  );
});

test('pomdp-solve gives the value of the factory, in vectors that fit the model', withPomdpSolve, async (t) => {
  const [folder, model] = [scratch(t), await exampleModel('factory')];
  await runPomdpSolve(model, folder);
  assertClose(await importedValue(folder, 'run.alpha', model), 12.1);
});

test('pomdp-solve goes on from the vectors that we write', withPomdpSolve, async (t) => {
  const folder = scratch(t);
  const [short, long] = [await exampleModel('tiger', { horizon: 3 }), await exampleModel('tiger', { horizon: 6 })];
  await exportPolicy(path.join(folder, 'ours.alpha'), short, solve(short));
  await runPomdpSolve(short, folder, '-terminal_values', 'ours.alpha');
  assertClose(await importedValue(folder, 'run.alpha', short), valueOf(long));
});

test('SARSOP gives our value on exported random models, and its policies are read', withSarsop, async (t) => {
  for (const seed of seeds) {
    const folder = scratch(t);
    const model = randomModel(seed, { visible: seed % 4, observations: seed % 5 === 0 ? 2 : undefined });
    const value = valueOf(model);
    assertClose(runSarsop(model, folder, 'pomdpx'), [value, value], 1e-3, `seed ${seed}`);
    assertClose(await importedValue(folder, 'run.policy', model), value, 1e-3, `policy of seed ${seed}`);
  }
});

test('pomdp-solve keeps to the conditions of actions', withPomdpSolve, async (t) => {
  for (const seed of seeds) {
    const folder = scratch(t);
    const model = withConditions(randomModel(seed, { visible: 1, variables: 2, horizon: 1 + (seed % 2) }), seed);
    await runPomdpSolve(model, folder, '-save_all', 'true');
    assertClose(await importedValue(folder, 'run.alpha', model), beliefTreeValue(model), 1e-6, `seed ${seed}`);
  }
});

test('SARSOP keeps to the conditions of actions', withSarsop, async (t) => {
  for (const seed of seeds) {
    const folder = scratch(t);
    const free = randomModel(seed, { visible: 1 + (seed % 3) });
    // From several visible starts, SARSOP's search now and then ends in "backup list empty".
    const initial = free.initial.map((table, at) => (free.states[at].visible ? constantTable(certainly(0)) : table));
    const model = withConditions({ ...free, initial }, seed);
    const value = beliefTreeValue(model);
    assertClose(runSarsop(model, folder, 'pomdpx'), [value, value], 1e-3, `seed ${seed}`);
    assertClose(await importedValue(folder, 'run.policy', model), value, 1e-3, `policy of seed ${seed}`);
  }
});

test('SARSOP gives the values of the factory and the tiger', withSarsop, async (t) => {
  for (const [name, format, value] of [
    ['factory', 'pomdpx', 12.1],
    ['tiger', 'pomdpx', 19.3714],
    ['tiger', 'pomdp', 19.3714],
  ]) {
    const [folder, model] = [scratch(t), await exampleModel(name)];
    assertClose(runSarsop(model, folder, format), [value, value], 1e-4, name);
    assertClose(await importedValue(folder, 'run.policy', model), value, 1e-4, name);
  }
});

const evaluator = sarsop && path.join(path.dirname(sarsop), 'pomdpeval');
const withEvaluator = { skip: !(evaluator && fs.existsSync(evaluator)) && 'there is no pomdpeval' };

test('SARSOP earns the value of the factory with the policy that we write', withEvaluator, async (t) => {
  const [folder, model] = [scratch(t), await exampleModel('factory')];
  fs.writeFileSync(path.join(folder, 'model.pomdpx'), writeModel(problemOf(model), 'pomdpx').text);
  await exportPolicy(path.join(folder, 'ours.policy'), model, solve(model));
  const output = run(
    evaluator,
    folder,
    'model.pomdpx',
    '--policy-file',
    'ours.policy',
    '--simLen',
    '9',
    '--simNum',
    '50',
  );
  assertClose(Number(/^ *50 +(\S+) +\(/m.exec(output)[1]), 12.1, 1e-4);
});

/** The peers take minutes to load these as exported. */
const SLOW_FILES = /sysadmin|RockSample_7_8|TagAvoid\.pomdp$/;

for (const { file, horizon, value, lower = value, upper = value } of CORPUS) {
  if (lower === undefined || SLOW_FILES.test(file)) continue;
  const skip = withCorpus.skip || withPomdpSolve.skip || withSarsop.skip;
  test(`the peers give the value of ${file}, exported by way of .fpomdp`, { skip }, async (t) => {
    const folder = scratch(t);
    const model = await converted(modelOf(await readFile(inCorpus(file), { horizon })), 'fpomdp');
    const [least, most] = runSarsop(model, folder, 'pomdpx', 0.3);
    const slack = 2e-4 * Math.max(1, Math.abs(lower));
    assert.ok(least <= upper + slack && most >= lower - slack, `${least} to ${most}`);
    if (value === undefined) return;
    assertClose(await importedValue(folder, 'run.alpha', await runPomdpSolve(model, folder)), value, 1e-4);
  });
}
