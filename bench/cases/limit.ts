// The limit `atMost` on a sampled loss: how often it holds where the loss is rare, and how close it is where it is not.

import { join } from 'node:path';
import { ROOT } from '../../scripts/project.ts';
import { PROJECTED } from '../../src/agent/monitor.ts';
import { policyWithScheme } from '../../src/agent/one-scheme.ts';
import { analyze } from '../../src/analysis/analyze.ts';
import { effortOf } from '../../src/evaluate/effort.ts';
import { Enumeration } from '../../src/evaluate/histories/enumerated-loss.ts';
import { measureLoss, sampledLoss } from '../../src/evaluate/measure-loss.ts';
import { sampledLosses } from '../../src/evaluate/runs/sampled-loss.ts';
import { createEngine } from '../../src/node/threads/create-engine.ts';
import type { Engine } from '../../src/solve/engine.ts';
import { deadlineIn, NO_DEADLINE } from '../../src/support/deadline.ts';
import { withinLimits } from '../../src/support/errors.ts';
import { problemOf } from '../../test/support/analysed.ts';
import { type Bench, corpusFile } from '../support/case.ts';
import { modelIn } from '../../test/support/model-in.ts';
import { printTable } from '../support/tables.ts';

const CHANCES = [1e-2, 1e-3, 1e-4];
const SEEDS = 100;
const RUNS = 12;
/** As in `measureLoss`. The first steps do not depend on the seed, so they are enumerated once. */
const ENUMERATION_WORK = 4e7;
const SOLVING_SECONDS = 5;

async function independentAgent(path: string, constants: Record<string, number>, engine: Engine) {
  const model = await modelIn(path, { constants });
  const solving = { ...engine, deadline: deadlineIn(SOLVING_SECONDS) };
  const { solution } = analyze(problemOf(model), { depth: 'solve' }, solving);
  return policyWithScheme({ model, valueFunction: solution!.valueFunction }, []);
}

export async function run(bench: Bench): Promise<void> {
  const engine = await createEngine({ threads: 1 });
  const rows = [];
  for (const Q of CHANCES) {
    const policy = await independentAgent(join(ROOT, 'test/evaluate/samples/rare-loss.fpomdp'), { Q }, engine);
    const loss = (Q * 10_000 + 0.3 * 0.1) / 0.5;
    const effort = () => effortOf(policy.model, ENUMERATION_WORK, NO_DEADLINE);
    const enumeration = new Enumeration(policy, undefined);
    withinLimits(() => enumeration.loss(effort()));
    const beginning = enumeration.beginning(effort());
    const results = Array.from({ length: SEEDS }, (_, seed) => {
      const sampling = {
        policy,
        monitor: PROJECTED,
        initial: undefined,
        seed,
        baseline: 'exactAgent' as const,
        from: beginning.steps,
      };
      return sampledLoss(sampling, sampledLosses(sampling, RUNS, engine), beginning);
    });
    const held = results.filter(({ atMost }) => atMost >= loss).length;
    rows.push([`${Q}`, loss, results[0].loss, results.filter(({ interval }) => interval[1] >= loss).length, held]);
    bench.target({ name: `Seeds on which atMost holds, at a chance of ${Q}`, value: held, unit: '', atLeast: 99 });
  }
  printTable(['Chance', 'True loss', 'Measured', 'Seeds within the interval', 'Seeds within atMost'], rows);

  const { loss, atMost, runs } = measureLoss(
    await independentAgent(corpusFile('spudd/coffee.90.SPUDD'), {}, engine),
    {},
    engine,
  );
  printTable(['Model', 'Measured loss', 'At most', 'Runs'], [['coffee, with {}', loss, atMost, runs!]]);
  bench.target({ name: 'atMost over the measured loss, on coffee', value: atMost / loss, unit: '×', atMost: 1.5 });
}
