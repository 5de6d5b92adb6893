// Exact solving, whole process against whole process: beside pomdp-solve, or without it beside our own `--lp glpk`.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { assertClose } from '../../../test/support/close.ts';
import type { Bench } from '../../support/case.ts';
import { medianRun, timeCli, type Timed, timeProcess } from '../../support/processes.ts';
import { figure, geometricMean, printTable } from '../../support/tables.ts';
import type { Problem } from './problems.ts';
import { largestShortfall } from './surfaces.ts';

const RUNS = 5;
const THREADS = [1, 2];
const TOLERANCE = 1e-6;
/** glpk.js would take minutes on some, so it is stopped, and the ratio is then a lower bound. */
const GLPK_SECONDS = 12;
const PEER_SECONDS = 600;

export interface Solve extends Timed {
  readonly value: number;
  readonly lps: number;
  readonly fallbacks: number;
}

interface Comparison {
  readonly name: string;
  readonly rival: Timed & { readonly shortfall?: number };
  /** By number of threads. */
  readonly ours: readonly Solve[];
}

function argumentsFor({ path, horizon }: Pick<Problem, 'path' | 'horizon'>): string[] {
  return [path, '--horizon', String(horizon), '--method', 'exact', '--json'];
}

async function solve(problem: Omit<Problem, 'value'>, threads: number): Promise<Solve> {
  const run = await timeCli(['solve', ...argumentsFor(problem), '--threads', String(threads), '--stats']);
  const counts = /([\d,]+) LPs?, ([\d,]+) handed/.exec(run.stderr) ?? assert.fail(run.stderr);
  const [lps, fallbacks] = counts.slice(1).map((count) => Number(count.replaceAll(',', '')));
  return { ...run, value: JSON.parse(run.stdout).value, lps, fallbacks };
}

/** It checks that every run gives the same value. */
export async function solveOnEachCount(problem: Omit<Problem, 'value'>, runs: number): Promise<Solve[]> {
  const values = new Set<number>();
  const medians: Solve[] = [];
  const once = async (threads: number): Promise<Solve> => {
    const solved = await solve(problem, threads);
    assert.equal(values.add(solved.value).size, 1, `${problem.name} has the values ${[...values].join(' and ')}.`);
    return solved;
  };
  for (const threads of THREADS) medians.push(await medianRun(runs, () => once(threads)));
  return medians;
}

async function runPeer(program: string, problem: Problem, scratch: string): Promise<Comparison['rival']> {
  const [theirs, ours] = ['theirs', 'ours'].map((name) => join(scratch, name));
  const method = ['-method', 'incprune', '-inc_prune', 'generalized'];
  const flags = ['-pomdp', problem.path, '-horizon', String(problem.horizon), ...method, '-o', theirs];
  const run = await timeProcess(program, flags, { cwd: scratch, limit: PEER_SECONDS });
  assert.ok(!run.timedOut, `pomdp-solve did not finish ${problem.name}.`);
  const [path, ...options] = argumentsFor(problem);
  await timeCli(['export', path, `${ours}.alpha`, ...options, '--force']);
  const shortfall = largestShortfall(`${ours}.alpha`, `${theirs}.alpha`);
  assert.ok(shortfall <= TOLERANCE, `On ${problem.name} our value is below pomdp-solve's by ${shortfall}.`);
  return { ...run, shortfall };
}

async function runGlpk(problem: Problem): Promise<Timed> {
  const flags = ['solve', ...argumentsFor(problem), '--threads', '1', '--lp', 'glpk'];
  const run = await timeCli(flags, { limit: GLPK_SECONDS });
  if (!run.timedOut) assertClose(JSON.parse(run.stdout).value, problem.value, TOLERANCE, `${problem.name} on glpk.js`);
  return run;
}

function printComparisons(rivalName: string, all: readonly Comparison[], ratios: readonly number[][]): void {
  const atLeast = (isCut: boolean, value: number): string => `${isCut ? '> ' : ''}${figure(value)}`;
  const isAnyCut = all.some(({ rival }) => rival.timedOut);
  console.log(`Seconds for the whole process, ours as the median of ${RUNS} runs:\n`);
  printTable(
    ['Model, horizon', rivalName, '1 thread', 'Ratio', '2 threads', 'Ratio'],
    [
      ...all.map(({ name, rival, ours }, at) => [
        name,
        atLeast(rival.timedOut, rival.seconds),
        ...ours.flatMap(({ seconds }, column) => [seconds, atLeast(rival.timedOut, ratios[column][at])]),
      ]),
      ['Geometric mean', '', ...ratios.flatMap((column) => ['', atLeast(isAnyCut, geometricMean(column))])],
    ],
  );
  printTable(
    ['Model, horizon', 'LPs', 'Fell back', 'Peak MB', `${rivalName} MB`, 'Most below its value'],
    all.map(({ name, rival, ours }) => [
      name,
      ...workOf(ours),
      rival.megabytes,
      rival.shortfall?.toExponential(0) ?? NaN,
    ]),
  );
}

export function peakOf(runs: readonly Timed[]): number {
  return Math.max(...runs.map(({ megabytes }) => megabytes));
}

export function workOf(runs: readonly Solve[]): (string | number)[] {
  const [{ lps, fallbacks }] = runs;
  return [lps, `${figure((100 * fallbacks) / lps)} %`, peakOf(runs)];
}

/** The least that our speed must be, as a multiple of pomdp-solve's. */
interface Speed {
  readonly mean: number;
  readonly each: number;
}

/** Prints the comparison, sets its targets, and gives our runs. */
export async function compareSolvers(
  problems: readonly Problem[],
  speed: Speed,
  { peers: { pomdpSolve }, scratch, target }: Bench,
): Promise<Solve[]> {
  const all: Comparison[] = [];
  for (const problem of problems) {
    const ours = await solveOnEachCount(problem, RUNS);
    assertClose(ours[0].value, problem.value, TOLERANCE, `The value of ${problem.name}`);
    const rival = await (pomdpSolve === null ? runGlpk(problem) : runPeer(pomdpSolve, problem, scratch));
    all.push({ name: problem.name, rival, ours });
  }
  const ratios = THREADS.map((_, column) => all.map(({ rival, ours }) => rival.seconds / ours[column].seconds));
  printComparisons(pomdpSolve === null ? '--lp glpk' : 'pomdp-solve', all, ratios);
  for (const [column, threads] of pomdpSolve === null ? [] : ['1 thread', '2 threads'].entries()) {
    const name = `Faster than pomdp-solve, ${threads}`;
    target({ name: `${name}, geometric mean`, value: geometricMean(ratios[column]), unit: '×', atLeast: speed.mean });
    target({ name: `${name}, least`, value: Math.min(...ratios[column]), unit: '×', atLeast: speed.each });
  }
  return all.flatMap(({ ours }) => ours);
}
