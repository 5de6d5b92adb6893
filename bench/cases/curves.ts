// Measured loss against the numbers stored, for our schemes and for KL's, on two public models. Both are chosen for
// the same point-based vectors, and measured on the same fresh runs.

import { policyWithScheme } from '../../src/agent/one-scheme.ts';
import { analyze } from '../../src/analysis/analyze.ts';
import { measureLoss } from '../../src/evaluate/measure-loss.ts';
import type { MeasuredLoss } from '../../src/evaluate/measurements.ts';
import { createEngine } from '../../src/node/threads/create-engine.ts';
import { marginalsBriefly } from '../../src/present/schemes.ts';
import { storedNumbers } from '../../src/schemes/stored-numbers.ts';
import { closestScheme } from '../../src/search/distance/closest-scheme.ts';
import { adviceFromStart } from '../../src/search/start/advice.ts';
import type { Scheme } from '../../src/search/start/ledger.ts';
import { deadlineIn } from '../../src/support/deadline.ts';
import { lookUpOrMake } from '../../src/support/memo.ts';
import { problemOf } from '../../test/support/analysed.ts';
import { type Bench, corpusFile } from '../support/case.ts';
import { modelIn } from '../../test/support/model-in.ts';
import { figure, printTable } from '../support/tables.ts';

const SOLVING_SECONDS = 5;
/** What an analysis without a time limit gives it. */
const SEARCH_WORK = 6e8;

/**
 * Budgets count the constraints beyond one for each variable. The targets are at the last three. On coffee KL's first
 * pairs are also the best, so the curves part only from there on.
 */
const MODELS = [
  { name: 'coffee', file: 'spudd/coffee.90.SPUDD', budgets: [0, 1, 2, 3, 4, 6, 8], runs: 1000 },
  { name: 'cppo3', file: 'spudd/cppo3.txt', budgets: [0, 1, 2, 4], runs: 300 },
];
const TARGETED = 3;

interface Point {
  readonly scheme: Scheme;
  readonly numbers: number;
  readonly measured: MeasuredLoss;
}

export async function run(bench: Bench): Promise<void> {
  const engine = await createEngine();
  for (const { name, file, budgets, runs } of MODELS) {
    const model = await modelIn(corpusFile(file));
    const problem = problemOf(model);
    const solving = { ...engine, deadline: deadlineIn(SOLVING_SECONDS) };
    const { valueFunction } = analyze(problem, { depth: 'solve', method: 'point' }, solving).solution!;
    const solved = { model, valueFunction };
    const known = new Map<string, Point>();
    const pointOf = (scheme: Scheme): Point =>
      lookUpOrMake(known, scheme.join(';'), () => {
        const policy = policyWithScheme(solved, scheme);
        return { scheme, numbers: storedNumbers(model, scheme), measured: measureLoss(policy, { runs }, engine) };
      });
    const curve = budgets.map((extra) => {
      const limits = { constraints: model.states.length + extra, marginal: 3 };
      const ours = pointOf(adviceFromStart(solved, { limits, seed: 0, work: SEARCH_WORK }, engine).best);
      return { ...limits, ours, kl: pointOf(closestScheme(model, valueFunction, 'kl', limits, engine.deadline)!) };
    });

    const cells = ({ numbers, measured }: Point) => [
      numbers,
      measured.loss,
      measured.interval.map(figure).join(' to '),
    ];
    printTable(
      [`${name}: constraints`, 'Our numbers', 'Loss', '95 %', "KL's numbers", 'Loss', '95 %', 'Our scheme'],
      curve.map(({ constraints, ours, kl }) => [
        constraints,
        ...cells(ours),
        ...cells(kl),
        marginalsBriefly(model, ours.scheme),
      ]),
    );
    for (const { constraints, ours, kl } of curve.slice(-TARGETED)) {
      const asGood = curve.map((point) => point.ours).filter(({ measured }) => measured.loss <= kl.measured.loss);
      const [where, value] = [`${name} at ${constraints}`, Math.min(...asGood.map(({ numbers }) => numbers))];
      bench.target({ name: `${where}: our loss`, value: ours.measured.loss, atMost: kl.measured.loss });
      bench.target({ name: `${where}: our numbers at KL's loss`, value, atMost: kl.numbers - 1 });
    }
  }
}
