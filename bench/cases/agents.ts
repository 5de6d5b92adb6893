// One step of the fleet's agent, observing and acting, in JavaScript and as generated C, along the same runs.

import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  analyze,
  createAgent,
  generateAgent,
  loadModel,
  type NamedValues,
  type Policy,
} from '../../src/library/index.ts';
import { observationSlot } from '../../src/model/slot.ts';
import { drawStart, drawStep, stateAfter } from '../../src/monitor/simulator.ts';
import { seededRandom } from '../../src/support/random.ts';
import { exampleFile } from '../../test/support/files.ts';
import { type Bench, Skipped } from '../support/case.ts';
import { printTable } from '../support/tables.ts';

const [RUNS, STEPS, ROUNDS] = [200, 100, 3];
const SOLVING_SECONDS = 10;
const CC = process.env.CC ?? 'cc';

interface Step {
  readonly action: number;
  /** The value of the one observation. */
  readonly seen: number;
}

export async function run(bench: Bench): Promise<void> {
  if (spawnSync(CC, ['--version']).status !== 0) throw new Skipped(`It needs the C compiler ${CC}.`);
  const model = await loadModel(exampleFile('fleet'));
  const { policy } = await analyze(model, { method: 'factored', quick: true, timeLimit: SOLVING_SECONDS });
  assert.ok(policy, 'The fleet has no policy.');
  const runs = recordRuns(policy);
  const [inJavaScript, inC] = [secondsInJavaScript(policy, runs), secondsInC(policy, runs, bench.scratch)];
  printTable(
    ['One step on the fleet', 'µs'],
    [
      ['JavaScript', (1e6 * inJavaScript) / (RUNS * STEPS)],
      [`C, with ${CC} -O2`, (1e6 * inC) / (RUNS * STEPS)],
    ],
  );
  bench.target({ name: 'JavaScript over C', value: inJavaScript / inC, unit: '×', atLeast: 3 });
}

function percepts({ model }: Policy): NamedValues[] {
  const [{ name, values }] = model.observations;
  return values.map((value) => ({ [name]: value }));
}

function recordRuns(policy: Policy): Step[][] {
  const { model } = policy;
  const [random, named] = [seededRandom(1), percepts(policy)];
  return Array.from({ length: RUNS }, () => {
    const agent = createAgent(policy);
    let state = drawStart(model, random);
    return Array.from({ length: STEPS }, () => {
      const chosen = agent.act();
      const action = model.actions.findIndex(({ name }) => name === chosen);
      const step = drawStep(model, model.actions[action], state, random);
      state = stateAfter(model, step);
      agent.observe(named[step[observationSlot(0)]]);
      return { action, seen: step[observationSlot(0)] };
    });
  });
}

/** Processor time, in the best round. Neither language is charged for starting a run. */
function secondsInJavaScript(policy: Policy, runs: readonly Step[][]): number {
  const named = percepts(policy);
  const round = (): number => {
    const agents = runs.map(() => createAgent(policy));
    const start = process.cpuUsage();
    agents.forEach((agent, run) => {
      for (const { seen } of runs[run]) {
        agent.act();
        agent.observe(named[seen]);
      }
    });
    const { user, system } = process.cpuUsage(start);
    return (user + system) / 1e6;
  };
  return Math.min(...Array.from({ length: ROUNDS }, round));
}

/** The program fails at the first action that differs from the recorded one. */
function secondsInC(policy: Policy, runs: readonly Step[][], folder: string): number {
  const steps = runs.flat().map(({ action, seen }) => `{${action}, ${seen}}`);
  const program = `#include <stdio.h>
#include <time.h>
#include "agent.c"
static const int steps[][2] = {${steps.join(',\n')}};
static agent_state agents[${RUNS}];
int main(void) {
    int values[AGENT_VARIABLES] = {0};
    for (int run = 0; run < ${RUNS}; run++) agent_reset(&agents[run]);
    clock_t start = clock();
    for (int at = 0; at < ${steps.length}; at++) {
        agent_state *agent = &agents[at / ${STEPS}];
        values[AGENT_STATE_VARIABLES] = steps[at][1];
        if (agent_act(agent) != steps[at][0] || agent_observe(agent, values) != AGENT_OK) return 1;
    }
    printf("%g", (double)(clock() - start) / CLOCKS_PER_SEC);
}`;
  writeFileSync(join(folder, 'agent.c'), generateAgent(policy, 'c'));
  writeFileSync(join(folder, 'steps.c'), program);
  execFileSync(CC, ['-std=c99', '-O2', 'steps.c', '-o', 'steps'], { cwd: folder });
  return Math.min(...Array.from({ length: ROUNDS }, () => Number(execFileSync(join(folder, 'steps')))));
}
