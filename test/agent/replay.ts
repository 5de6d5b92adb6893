// Records what the runtime answers along seeded runs, and asks the same of the generated agents.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createAgent } from '../../src/agent/agent.ts';
import { generateAgent } from '../../src/agent/generate/generate.ts';
import { currentSlot, nextSlot, observationSlot } from '../../src/model/slot.ts';
import { ImpossibleObservationError } from '../../src/monitor/percept.ts';
import { drawStart, drawStep, stateAfter } from '../../src/monitor/simulator.ts';
import { FpomdpError } from '../../src/support/errors.ts';
import { seededRandom } from '../../src/support/random.ts';

export const { CC = 'cc', CXX = 'c++', PYTHON = 'python3' } = process.env;
export const STRICT = ['-Wall', '-Wextra', '-Werror', '-pedantic', '-Wshadow', '-Wconversion'];
export const SANITISERS = ['-fsanitize=address,undefined', '-fno-sanitize-recover=all'];

/** Test options that skip where the program is missing. */
export function needing(...programs) {
  const missing = programs.find((program) => spawnSync(program, ['--version']).status !== 0);
  return { skip: missing !== undefined && `${missing} is not installed` };
}

const root = mkdtempSync(join(tmpdir(), 'fpomdp agents '));
process.on('exit', () => rmSync(root, { recursive: true, force: true }));

export function folderWith(files) {
  const folder = mkdtempSync(join(root, 'agent'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

/** Gives what it prints. It must succeed, and say nothing on standard error. */
export function run(folder, program, args, input = '') {
  const options = { cwd: folder, input, encoding: 'utf8', maxBuffer: 2 ** 28, timeout: 120_000 } as const;
  const { status, stdout, stderr, error } = spawnSync(program, args, options);
  assert.deepEqual({ status, stderr: stderr?.slice(0, 3000), error }, { status: 0, stderr: '', error: undefined });
  return stdout;
}

/**
 * `steps` caps the length of a run. With the chance `slips`, a call comes out of turn or has values drawn at random,
 * and needless observations are given too. With the chance `asks`, a belief is asked for.
 */
export function record(policy, { runs, steps = 40, slips = 0, asks = 0.05, seed = 0 }) {
  const { model } = policy;
  const random = seededRandom(seed);
  const below = (count) => Math.floor(random() * count);
  const variables = [...model.states, ...model.observations];
  const [calls, answers] = [[], []];
  let agent;
  const call = (line, ask) => {
    calls.push(line);
    try {
      answers.push(ask() ?? []);
    } catch (error) {
      if (!(error instanceof FpomdpError)) throw error;
      // The runtime can tell an impossible visible value by the successor that is missing there.
      const isImpossible = error instanceof ImpossibleObservationError || /names a vector/.test(error.message);
      answers.push(isImpossible ? 'impossible' : 'refused');
    }
    return answers.at(-1);
  };
  const act = () =>
    call('a', () => {
      const chosen = agent.act();
      return [model.actions.findIndex(({ name }) => name === chosen), agent.stagesToGo ?? -1];
    });
  const observe = (values) => {
    const named = variables.flatMap(({ name, values: all }, at) => (values[at] < 0 ? [] : [[name, all[values[at]]]]));
    return call(`o ${values.join(' ')}`, () => agent.observe(Object.fromEntries(named)));
  };
  /** False if the run is over, since the agent was misled. */
  const show = (assignment, action?) => {
    const values = [
      ...model.states.map(({ visible }, at) => (visible ? assignment[(action ? nextSlot : currentSlot)(at)] : -1)),
      ...model.observations.map((_, at) =>
        action?.sensors[at] || (action && slips > 0) ? assignment[observationSlot(at)] : -1,
      ),
    ];
    const garbled = () => values.map((value, at) => (value < 0 ? value : below(variables[at].values.length + 1) - 1));
    if (random() < slips && Array.isArray(observe(garbled()))) return true;
    return Array.isArray(observe(values));
  };
  for (let count = 0; count < runs; count++) {
    call('r', () => void (agent = createAgent(policy)));
    let state = drawStart(model, random);
    if (random() < slips) act();
    if (model.states.some(({ visible }) => visible)) show(state);
    for (let step = 0; step < steps; step++) {
      if (random() < asks) {
        const variable = below(model.states.length);
        const { name, values } = model.states[variable];
        call(`b ${variable}`, () => values.map((value) => agent.belief(name)[value]));
      }
      const answer = act();
      if (!Array.isArray(answer)) break;
      const action = model.actions[answer[0]];
      const next = drawStep(model, action, state, random);
      if (!show(next, action)) break;
      state = stateAfter(model, next);
    }
  }
  return { policy, calls, answers };
}

/** Runs that have the same calls are the same run, and short horizons repeat many. */
export function withoutRepeats({ policy, calls, answers }) {
  const starts = [...calls.keys()].filter((at) => calls[at] === 'r');
  const runs = new Map(starts.map((start, at) => [calls.slice(start, starts[at + 1]).join(), [start, starts[at + 1]]]));
  const kept = (lines) => [...runs.values()].flatMap(([start, end]) => lines.slice(start, end));
  return { policy, calls: kept(calls), answers: kept(answers) };
}

function compare({ policy, calls, answers }, lines, language) {
  answers.forEach((expected, at) => {
    const numbers = lines[at].split(' ').filter(Boolean).map(Number);
    const agrees = Array.isArray(expected)
      ? numbers.length === expected.length &&
        numbers.every((number, place) => Math.abs(number - expected[place]) < 1e-9)
      : lines[at] === expected;
    if (agrees) return;
    const story = calls.slice(calls.lastIndexOf('r', at), at + 1).join('; ');
    assert.fail(`${policy.model.name} in ${language} answers "${lines[at]}", not "${expected}", after: ${story}`);
  });
}

export function replayInC(recording, flags = []) {
  const folder = folderWith({ 'agent.c': generateAgent(recording.policy, 'c') });
  run(folder, CC, ['-std=c99', ...STRICT, ...flags, '-I.', join(import.meta.dirname, 'replay.c'), '-o', 'replay']);
  compare(recording, run(folder, join(folder, 'replay'), [], recording.calls.join('\n')).split(/\r?\n/), 'C');
  return folder;
}

export function replayInPython(...recordings) {
  const folders = recordings.map(({ policy, calls }) =>
    folderWith({ 'agent.py': generateAgent(policy, 'python'), 'calls.txt': calls.join('\n') }),
  );
  const lines = run(root, PYTHON, ['-W', 'error', '-S', join(import.meta.dirname, 'replay.py'), ...folders]).split(
    /\r?\n/,
  );
  for (const recording of recordings) compare(recording, lines.splice(0, recording.calls.length), 'Python');
}
