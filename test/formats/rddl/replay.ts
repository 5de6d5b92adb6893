// Plays the same sequences of actions in our simulator and in rddlsim, and compares what happens.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { isAvailable } from '../../../src/model/model.ts';
import { nextSlot, observationSlot } from '../../../src/model/slot.ts';
import { drawStart, drawStep, rewardOf, stateAfter } from '../../../src/monitor/simulator.ts';
import { readModelAt } from '../../../src/node/folder.ts';
import { seededRandom } from '../../../src/support/random.ts';
import { modelOf } from '../helpers.ts';

/** Ours is the faster simulator, so it gives the expected mean and the variance. */
const OUR_RUNS_FOR_EACH = 10;

/** By name, the action to try at each step of a run. */
const PLANS = {
  'the first action': () => 0,
  'each action in turn': (step, count) => (7 * step + 1) % count,
  'random actions': (step, count, random) => Math.floor(random() * count),
};

function play(model, steps, random) {
  const { actions, states, observations } = model;
  const variables = [
    ...states.map((variable, at) => ({ ...variable, slot: nextSlot(at) })),
    ...observations.map((variable, at) => ({ ...variable, slot: observationSlot(at) })),
  ];
  const counts = variables.map(({ values }) => values.map(() => 0));
  let [state, reward] = [drawStart(model, random), 0];
  for (let action of steps) {
    while (!isAvailable(actions[action], null, state)) action = (action + 1) % actions.length;
    const step = drawStep(model, actions[action], state, random);
    reward += rewardOf(actions[action], step);
    variables.forEach(({ slot }, at) => counts[at][step[slot]]++);
    state = stateAfter(model, step);
  }
  return [reward, ...counts.flat()];
}

function inRddlsim(rddlsim, lines) {
  const classes = [path.join(rddlsim, 'bin'), path.join(rddlsim, 'lib', '*')].join(path.delimiter);
  const options = { input: lines.join('\n'), encoding: 'utf8', maxBuffer: 2 ** 30 } as const;
  const driver = path.join(import.meta.dirname, 'Replay.java');
  const { status, stdout, stderr } = spawnSync('java', ['-XX:+UseSerialGC', '-cp', classes, driver], options);
  assert.equal(status, 0, stderr);
  return stdout.match(/^\{.*/gm).map((line) => JSON.parse(line));
}

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const variance = (values, centre = mean(values)) => mean(values.map((value) => (value - centre) ** 2));

/** For each figure of each plan: both means, and their distance in standard errors. */
function compare({ file, model, plan, runs }, theirs) {
  const random = seededRandom(2);
  const ours = runs.flatMap((steps) => Array.from({ length: OUR_RUNS_FOR_EACH }, () => play(model, steps, random)));
  const figures = [
    'reward',
    ...[...model.states, ...model.observations].flatMap(({ name, values }) =>
      values.map((value) => `${name}=${value}`),
    ),
  ];
  const reported = new Set(theirs.flatMap(Object.keys));
  assert.deepEqual(
    [...reported].filter((figure) => !figures.includes(figure)),
    [],
    file,
  );
  // The model may have more variables, such as intermediate fluents.
  const fluents = new Set([...reported].map((figure) => figure.split('=')[0]));
  return figures.flatMap((figure, at) => {
    if (!fluents.has(figure.split('=')[0])) return [];
    const [our, their] = [ours.map((totals) => totals[at]), theirs.map((totals) => totals[figure] ?? 0)];
    // The larger variance allows for an event so rare that only one side has met it.
    const error = Math.sqrt(Math.max(variance(our), variance(their)) * (1 / our.length + 1 / their.length));
    return {
      file,
      plan,
      figure,
      ours: mean(our),
      theirs: mean(their),
      distance: Math.abs(mean(our) - mean(their)) / (error + 1e-9),
    };
  });
}

export async function comparisons(rddlsim, files, runCount, folder) {
  const random = seededRandom(1);
  const lines = [];
  const batches = [];
  for (const [at, file] of files.entries()) {
    const reading = await readModelAt(file);
    const model = modelOf(reading);
    const joined = path.join(folder, `${at}.rddl`);
    fs.writeFileSync(
      joined,
      [...reading.companions, reading].map(({ text }) => text.replace(/[^\t-~]/g, '')).join('\n'),
    );
    lines.push(`problem ${joined}`, `actions ${model.actions.map(({ name }) => name).join(' ')}`);
    for (const [plan, choose] of Object.entries(PLANS)) {
      const sequence = () =>
        Array.from({ length: model.horizon }, (_, step) => choose(step, model.actions.length, random));
      const runs = Array.from({ length: runCount }, sequence);
      lines.push(...runs.map((steps) => `run ${steps.join(' ')}`));
      batches.push({ file, model, plan, runs });
    }
  }
  const results = inRddlsim(rddlsim, lines);
  return batches.flatMap((batch) => compare(batch, results.splice(0, runCount)));
}
