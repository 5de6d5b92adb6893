// One belief update on a ring of machines: with `{}`, and exactly.

import { emptyAssignment, type Model } from '../../src/model/model.ts';
import { marginalOf, type Belief } from '../../src/monitor/belief.ts';
import { exactBelief, exactStart } from '../../src/monitor/exact.ts';
import { NO_CORRELATION, projectedBelief } from '../../src/monitor/projected.ts';
import { observationSlot } from '../../src/model/slot.ts';
import { assertClose } from '../../test/support/close.ts';
import { exampleFile } from '../../test/support/files.ts';
import type { Bench } from '../support/case.ts';
import { modelIn } from '../../test/support/model-in.ts';
import { printTable } from '../support/tables.ts';
import { timed } from '../support/timing.ts';

const SIZES = [20, 50, 100, 200];
const PROJECTED_UPDATES = 2000;
const EXACT_UPDATES = 3;
/** After so many steps the exact belief ties all machines together, and both updates are compiled. */
const WARM_UP = 6;

export async function run(bench: Bench): Promise<void> {
  const models = await Promise.all(
    SIZES.map((N) => modelIn(exampleFile('network'), { constants: { N }, horizon: null })),
  );
  const [exact, projected] = [exactMonitor(models[0]), projectedMonitor(models[0])];
  // The initial belief has no correlation, so the first update must give the same marginals.
  const [first, second] = [exact, projected].map(({ start, step }) => marginalOf(models[0], step(start), [1]));
  assertClose(second[1], first[1], 1e-12, 'A projected marginal');

  const exactSeconds = secondsPerUpdate(exact, EXACT_UPDATES);
  secondsPerUpdate(projected, PROJECTED_UPDATES);
  const seconds = models.map((model) => secondsPerUpdate(projectedMonitor(model), PROJECTED_UPDATES));
  printTable(
    ['Update', 'µs', 'µs for each machine'],
    [
      [`Exact, N = ${SIZES[0]}`, 1e6 * exactSeconds, NaN],
      ...SIZES.map((size, at) => [`Projected, N = ${size}`, 1e6 * seconds[at], (1e6 * seconds[at]) / size]),
    ],
  );
  bench.target({ name: 'Exact over projected, N = 20', value: exactSeconds / seconds[0], unit: '×', atLeast: 100 });
  bench.target({
    name: 'N = 200 over N = 20 (linear is 10)',
    value: seconds.at(-1)! / seconds[0],
    unit: '×',
    atMost: 13,
  });
}

interface Monitor {
  readonly start: Belief;
  /** Leaves nothing to be computed later. */
  step(belief: Belief): Belief;
}

function pinged(model: Model, belief: Belief): Belief {
  const percept = emptyAssignment(model);
  percept[observationSlot(0)] = 1;
  return belief.updated(
    model.actions.find(({ name }) => name === 'Ping[1]')!,
    percept,
  );
}

function exactMonitor(model: Model): Monitor {
  return { start: exactBelief(exactStart(model, emptyAssignment(model))), step: (belief) => pinged(model, belief) };
}

function projectedMonitor(model: Model): Monitor {
  const { start } = exactMonitor(model);
  return {
    start: projectedBelief(start.network!),
    step: (belief) => projectedBelief(pinged(model, belief).network!).simplified(NO_CORRELATION),
  };
}

/** The best of three rounds. */
function secondsPerUpdate({ start, step }: Monitor, updates: number): number {
  let belief = start;
  const advance = (steps: number): void => {
    for (let done = 0; done < steps; done++) belief = step(belief);
  };
  advance(WARM_UP);
  return Math.min(...[1, 2, 3].map(() => timed(() => advance(updates)).seconds)) / updates;
}
