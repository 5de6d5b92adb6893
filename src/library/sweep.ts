// From the options that users give to a finished sweep. The library and the command line both come through here.

import manifest from '../../package.json' with { type: 'json' };
import { readTextFile } from '../node/files.ts';
import { folderOf } from '../node/folder.ts';
import { jobVersion } from '../node/jobs/job-version.ts';
import { usableThreads } from '../node/machine.ts';
import { callOptionsIn, joinedOverrides, overridesIn } from '../options/given.ts';
import { DEFAULT_RESULTS_FOLDER } from '../options/table.ts';
import type { AnalyzeOptions, ModelOverrides, SweepOptions } from '../options/types.ts';
import type { SweepJson } from '../present/sweep-types.ts';
import { FpomdpError, UsageError } from '../support/errors.ts';
import { discardTask, taskIn } from '../sweep/batch.ts';
import { type Analyse, figuresOf } from '../sweep/figures.ts';
import { isTiming, pointsOf, type SweptFile } from '../sweep/points.ts';
import { makeFolder, type ResultsFolder, storeFigures } from '../sweep/results-folder.ts';
import { type RowListener, Rows } from '../sweep/rows.ts';
import { affordableJobs, runHere } from '../sweep/run-here.ts';
import { runOnSlurm } from '../sweep/run-on-slurm.ts';
import { checkSbatchOptions } from '../sweep/slurm-commands.ts';
import { type Model, sourceOf } from './model.ts';
import { goalOf, run } from './run.ts';
import { runner } from './runner.ts';

function programVersion(): string {
  return `${manifest.version} ${jobVersion(runner)}`;
}

function sweptFile(model: Model | string, more: ModelOverrides): SweptFile {
  if (typeof model === 'string')
    return { path: model, text: readTextFile(model), folder: folderOf(model), overrides: more };
  const { fileName: path, text, folder, options } = sourceOf(model);
  return { path, text, folder, overrides: joinedOverrides(overridesIn(options), more) };
}

function checkTogether(options: SweepOptions): void {
  const { vary = {}, constants = {}, slurm, sbatch = [] } = options;
  const isFixed = (name: string): boolean =>
    isTiming(name) ? options[name] !== undefined : Object.hasOwn(constants, name);
  const both = Object.keys(vary).find(isFixed);
  if (both !== undefined) throw new UsageError(`${both} is both varied and set to one value. Leave one out.`);
  if (sbatch.length > 0 && !slurm) throw new UsageError('Options for sbatch need the option slurm too.');
  checkSbatchOptions(sbatch);
}

/** Those that decide what a problem's analysis gives. The reader's are in the problem itself. */
function pointOptionsIn(options: SweepOptions): AnalyzeOptions {
  const others = ['signal', 'onProgress', ...Object.keys(overridesIn(options))];
  return Object.fromEntries(
    Object.entries(callOptionsIn('analyze', options)).filter(([name]) => !others.includes(name)),
  );
}

function analysing(options: AnalyzeOptions, threads: number): Analyse {
  return (problem, signal) => run(problem, goalOf(options), { threads, ...options, signal });
}

function resultsFolder(path: string, options: SweepOptions): ResultsFolder {
  makeFolder(path);
  return { path, shared: { version: programVersion(), options: pointOptionsIn(options) }, retries: !!options.retry };
}

/** The options have been checked one by one. */
export async function runSweep(
  models: readonly (Model | string)[],
  options: SweepOptions,
  onRow: RowListener,
): Promise<SweepJson> {
  checkTogether(options);
  const { vary = {}, results, slurm, sbatch = [], threads, memoryLimit, signal } = options;
  const files = models.map((model) => sweptFile(model, overridesIn(options)));
  const rows = new Rows(await pointsOf(files, vary), onRow);
  if (slurm) {
    const folder = resultsFolder(results ?? DEFAULT_RESULTS_FOLDER, options);
    await runOnSlurm(rows, { folder, sbatch, jobs: options.jobs, signal });
  } else {
    const folder = results === undefined ? undefined : resultsFolder(results, options);
    const jobs = Math.min(options.jobs ?? affordableJobs(threads, memoryLimit), rows.points.length);
    const analyse = analysing(pointOptionsIn(options), Math.max(1, Math.floor(usableThreads() / jobs)));
    await runHere(rows, { analyse, jobs, folder, signal });
  }
  return rows.close();
}

/** What one job of a Slurm array does. */
export async function runTask(batch: string, index: number, threads: number): Promise<void> {
  const { task, key, results } = taskIn(batch, index);
  if (task.version !== programVersion()) throw new FpomdpError('fpomdp or Node has changed since this was submitted.');
  const figures = await figuresOf(task.problem, analysing(task.options, threads), new AbortController().signal);
  storeFigures(results, key, figures);
  discardTask(batch, index);
}
