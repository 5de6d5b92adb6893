// From the options that users give to a finished job. The library and the command line both come through here.

import type { AnalysisOptions } from '../analysis/options.ts';
import { RECOMMENDED } from '../analysis/question.ts';
import type { Analysis } from '../analysis/result.ts';
import { ROW_SUM_TOLERANCE } from '../model/conditional.ts';
import { jointSize, type Model } from '../model/model.ts';
import type { Problem } from '../model/problem.ts';
import type { ValueFunction } from '../model/value-function.ts';
import { readTextFile } from '../node/files.ts';
import { usableThreads } from '../node/machine.ts';
import { analysisFieldsIn } from '../options/given.ts';
import { monitorIn } from '../options/monitor.ts';
import type { AnalyzeOptions, CallOptions } from '../options/types.ts';
import { FpomdpError, UsageError } from '../support/errors.ts';
import { runner } from './runner.ts';

export type Goal = NonNullable<AnalysisOptions['depth']> | 'simulate';

/** The options have been checked, and those for the reader are applied to the problem already. */
export async function run(problem: Problem, goal: Goal, given: CallOptions): Promise<Analysis> {
  const { lp, signal, onProgress } = given;
  const imported = given.policy === undefined ? undefined : await readValueFunction(given.policy, problem.model);
  const options: AnalysisOptions = {
    ...analysisFieldsIn(given),
    depth: goal === 'simulate' ? undefined : goal,
    quick: given.quick && goal === 'schemes' ? true : undefined,
    valueFunction: imported?.valueFunction,
    scheme: given.scheme === undefined ? undefined : await namedScheme(given.scheme, problem),
    budget: { constraints: given.maxConstraints, marginal: given.maxMarginal, leaves: given.maxLeaves },
    monitor: goal === 'simulate' ? monitorIn(given) : undefined,
  };
  const kind = goal === 'simulate' ? 'simulate' : 'analyze';
  const spec = {
    kind,
    problem,
    options,
    lp,
    seconds: given.timeLimit ?? Infinity,
    threads: given.threads ?? usableThreads(),
  } as const;
  const job = runner.start(spec, ({ status }, { phase }) => {
    if (phase !== undefined && status === 'running') onProgress?.(phase);
  });
  const cancel = (): void => job.cancel();
  if (signal?.aborted) cancel();
  signal?.addEventListener('abort', cancel);
  const analysis = await job.result;
  signal?.removeEventListener('abort', cancel);
  if (analysis.status === 'failed') throw new FpomdpError(analysis.notes.at(-1));
  return { ...analysis, notes: [...(imported?.notes ?? []), ...analysis.notes] };
}

/** `e` asks for the E bounds, so it overrides `quick`. */
export function goalOf({ quick, compare, bound }: AnalyzeOptions): Goal {
  return compare ? 'rivals' : quick && bound !== 'e' ? 'schemes' : 'losses';
}

async function readValueFunction(
  path: string,
  model: Model,
): Promise<{ valueFunction: ValueFunction; notes: readonly string[] }> {
  return asUsage(async () => {
    if (!path.toLowerCase().endsWith('.json'))
      return (await import('../node/policy-files.ts')).importPolicy(path, model);
    const { parsePolicy } = await import('../agent/policy-file/parse.ts');
    return { valueFunction: parsePolicy(readTextFile(path), model).valueFunction, notes: [] };
  });
}

async function namedScheme(
  scheme: NonNullable<AnalyzeOptions['scheme']>,
  problem: Problem,
): Promise<AnalysisOptions['scheme']> {
  if (scheme === RECOMMENDED && !problem.schemes.some(({ name }) => name === scheme)) return scheme;
  if (typeof scheme === 'string')
    return asUsage(async () => (await import('../language/read.ts')).parseScheme(scheme, problem));
  const size = jointSize(problem.model.states.filter(({ visible }) => !visible));
  if (!Array.isArray(scheme?.matrix) || scheme.matrix.length !== size) {
    throw new UsageError(`A linear map needs a matrix with one row for each of the ${size} hidden states.`);
  }
  const matrix = scheme.matrix.map((row: readonly number[], state) => {
    const total =
      row?.length === size && row.every((share) => share >= 0) ? row.reduce((sum, share) => sum + share, 0) : NaN;
    if (Math.abs(total - 1) <= ROW_SUM_TOLERANCE) return Array.from(row, (share) => share / total);
    throw new UsageError(
      `Row ${state} of the linear map must hold ${size} numbers that are not negative and sum to 1.`,
    );
  });
  return { name: 'The linear map', approximation: { kind: 'linear', matrix } };
}

/** What goes wrong with an option's text or file is no fault of the model. */
async function asUsage<Result>(step: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await step();
  } catch (error) {
    throw error instanceof FpomdpError ? new UsageError(error.message) : error;
  }
}
