// Loss and monitoring cost on public models that are beyond exact solving: `{}`, KL's choice and ours.

import assert from 'node:assert/strict';
import { basename } from 'node:path';
import { analyze } from '../../src/analysis/analyze.ts';
import type { Judgement } from '../../src/analysis/result.ts';
import { createEngine } from '../../src/node/threads/create-engine.ts';
import { lossText } from '../../src/present/judgement.ts';
import { projectionOf } from '../../src/schemes/marginals.ts';
import { solvePointBased } from '../../src/solve/point/solve-point-based.ts';
import { deadlineIn } from '../../src/support/deadline.ts';
import { problemOf } from '../../test/support/analysed.ts';
import { type Bench, corpusFile } from '../support/case.ts';
import { modelIn } from '../../test/support/model-in.ts';
import { timeCli } from '../support/processes.ts';
import { printTable } from '../support/tables.ts';

const FILES = ['spudd/coffee.90.SPUDD', 'spudd/cppo3.txt', 'pomdpx/potoroos.pomdpx'];
const TIME_LIMIT = 30;
const SOLVING_SECONDS = 10;
/** Constraints beyond the one for each variable. */
const BUDGETS = [4, Infinity];

export async function run(bench: Bench): Promise<void> {
  const [runs, comparisons] = [[], []] as (string | number)[][][];
  for (const path of FILES.map(corpusFile)) {
    const name = basename(path);
    const timing = await timeCli(['analyze', path, '--time-limit', `${TIME_LIMIT}`, '--json']);
    const { value, upper, stages, coverage, measured, cost } = JSON.parse(timing.stdout);
    assert.ok(measured !== null && coverage > 0, `${name} got no schemes, or no measured loss.`);
    const bracket = `${value.toFixed(3)} to ${upper.toFixed(3)}`;
    const { seconds, megabytes } = timing;
    runs.push([
      name,
      bracket,
      stages[0].vectorCount,
      100 * coverage,
      lossText(measured),
      cost.numbers,
      seconds,
      megabytes,
    ]);
    bench.target({ name: `${name} keeps its time limit`, value: seconds, unit: 's', atMost: 1.05 * TIME_LIMIT });
    comparisons.push(...(await compared(path)));
  }
  printTable(
    ['`analyze --time-limit 30`', 'Value', 'Vectors', 'Covered (%)', 'Loss', 'Numbers', 'Seconds', 'MB'],
    runs,
  );
  printTable(['Model', 'Scheme', 'Constraints', 'Measured loss', 'Numbers', 'Largest clique'], comparisons);
}

/** All on one value function. */
async function compared(path: string): Promise<(string | number)[][]> {
  const model = await modelIn(path);
  const { valueFunction } = solvePointBased(model, {}, deadlineIn(SOLVING_SECONDS));
  const problem = problemOf(model);
  const engine = await createEngine({ threads: 2 });
  const row = (scheme: string, constraints: number, { loss, cost }: Judgement): (string | number)[] => {
    assert.ok(loss !== null && cost !== null, `${scheme} was not measured.`);
    const budget = constraints === Infinity ? 'no limit' : constraints;
    return [basename(path), scheme, budget, lossText(loss), cost.numbers, cost.cliqueSize];
  };
  try {
    const root = analyze(problem, { valueFunction, scheme: { name: '{}', approximation: projectionOf([]) } }, engine);
    const budgeted = BUDGETS.flatMap((extra) => {
      const constraints = model.states.length + extra;
      const { found, rivals } = analyze(problem, { valueFunction, budget: { constraints }, depth: 'rivals' }, engine);
      const kl = rivals.find(({ measure }) => measure === 'kl')!.judgement;
      return [row("KL's", constraints, kl), row('Ours', constraints, found!)];
    });
    return [row('`{}`', model.states.length, root.found!), ...budgeted];
  } finally {
    engine.close();
  }
}
