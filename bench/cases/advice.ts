// The advice from a model's own start: against brute force on 50 small random models, and on models whose answer the
// network shows.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../scripts/project.ts';
import { analyze } from '../../src/analysis/analyze.ts';
import { createEngine } from '../../src/node/threads/create-engine.ts';
import type { AnalyzeJson } from '../../src/present/json-types.ts';
import { deadlineIn } from '../../src/support/deadline.ts';
import { problemOf } from '../../test/support/analysed.ts';
import { assertClose } from '../../test/support/close.ts';
import { exampleFile } from '../../test/support/files.ts';
import { type Bench, corpusFile } from '../support/case.ts';
import { modelIn } from '../../test/support/model-in.ts';
import { timeCli } from '../support/processes.ts';
import { printTable } from '../support/tables.ts';
import { timed } from '../support/timing.ts';

const REFERENCE = join(ROOT, 'test', 'reference');
const SECONDS_EACH = 5;
const EDITOR_SECONDS = 10;
const TOLERANCE = 1e-6;

interface Reference {
  readonly file: string;
  readonly maxConstraints: number;
  readonly value: number;
  readonly bestLoss: number;
  readonly bestNumbers: number;
  readonly klLoss: number;
}

export async function run(bench: Bench): Promise<void> {
  await againstBruteForce(bench);
  await fromStructure(bench);
}

async function againstBruteForce(bench: Bench): Promise<void> {
  const cases: Reference[] = JSON.parse(readFileSync(join(REFERENCE, 'advice.json'), 'utf8'));
  const engine = await createEngine();
  const results: (Reference & { loss: number; recommendedLoss: number; numbers: number; seconds: number })[] = [];
  for (const known of cases) {
    const model = await modelIn(join(REFERENCE, known.file));
    const options = { budget: { constraints: known.maxConstraints } };
    const { seconds, result } = timed(() =>
      analyze(problemOf(model), options, { ...engine, deadline: deadlineIn(SECONDS_EACH) }),
    );
    const { solution, found, recommended } = result;
    assertClose(solution!.value!, known.value, TOLERANCE, `The value of ${known.file}`);
    const [loss, recommendedLoss] = [found, recommended].map((one) => (one?.loss?.exact ? one.loss.loss : Infinity));
    results.push({ ...known, loss, recommendedLoss, numbers: recommended?.cost?.numbers ?? Infinity, seconds });
  }
  type Result = (typeof results)[number];
  const mean = (figure: keyof Omit<Result, 'file'>): number =>
    results.reduce((sum, result) => sum + result[figure], 0) / results.length;
  const count = (holds: (result: Result) => boolean): number => results.filter(holds).length;
  printTable(
    ['Mean of 50 models', 'Loss', 'Numbers', 'Seconds'],
    [
      ["KL's choice", mean('klLoss'), NaN, NaN],
      ['The best single scheme', mean('bestLoss'), mean('bestNumbers'), NaN],
      ['The recommendation', mean('recommendedLoss'), mean('numbers'), NaN],
      ["The search's schemes", mean('loss'), NaN, mean('seconds')],
    ],
  );
  const isBest = (one: Result): boolean =>
    one.recommendedLoss <= one.bestLoss + TOLERANCE && one.numbers <= one.bestNumbers;
  bench.target({
    name: 'Search as good as the best',
    value: count((one) => one.loss <= one.bestLoss + TOLERANCE),
    atLeast: 48,
  });
  bench.target({ name: "Search worse than KL's", value: count((one) => one.loss > one.klLoss + TOLERANCE), atMost: 0 });
  bench.target({ name: 'Recommendation best and cheapest', value: count(isBest), atLeast: 45 });
}

async function fromStructure(bench: Bench): Promise<void> {
  const fleet = exampleFile('fleet');
  const cases = [
    { name: 'fleet, N = 4', file: () => fleet, flags: ['--set', 'N=4'], most: 26 },
    { name: 'fleet, N = 20', file: () => fleet, flags: [], most: 122 },
    { name: 'RockSample(7, 8)', file: () => corpusFile('pomdpx/RockSample_7_8.pomdpx'), flags: [], most: 16 },
    { name: 'potoroos', file: () => corpusFile('pomdpx/potoroos.pomdpx'), flags: [], most: 12 },
  ];
  const rows: (string | number)[][] = [];
  for (const { name, file, flags, most } of cases) {
    const limits = ['--time-limit', `${EDITOR_SECONDS}`, '--threads', '1', '--json'];
    const { stdout, seconds } = await timeCli(['analyze', file(), ...flags, ...limits]);
    const { recommended }: AnalyzeJson = JSON.parse(stdout);
    assert.ok(recommended?.cost && recommended.measured, `${name} got no measured recommendation.`);
    assert.doesNotMatch(recommended.text, /Salt|Rusty/);
    rows.push([name, recommended.cost.numbers, recommended.measured.loss, seconds]);
    bench.target({ name: `Numbers recommended for ${name}`, value: recommended.cost.numbers, atMost: most });
  }
  printTable(['Recommendation', 'Numbers', 'Loss', 'Seconds'], rows);
}
