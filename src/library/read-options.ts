// The options `policy` and `scheme`, which can be read only once the model is known. Their readers load on demand.

import type { AnalysisOptions } from '../analysis/options.ts';
import { RECOMMENDED } from '../analysis/question.ts';
import { ROW_SUM_TOLERANCE } from '../model/conditional.ts';
import { hiddenStateCount, type Model } from '../model/model.ts';
import type { Problem } from '../model/problem.ts';
import type { ValueFunction } from '../model/value-function.ts';
import { sum } from '../model/vector-math.ts';
import { readTextFile } from '../node/files.ts';
import type { AnalyzeOptions } from '../options/types.ts';
import { FpomdpError, UsageError } from '../support/errors.ts';

export async function readValueFunction(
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

export async function readScheme(
  scheme: NonNullable<AnalyzeOptions['scheme']>,
  problem: Problem,
): Promise<AnalysisOptions['scheme']> {
  if (scheme === RECOMMENDED && !problem.schemes.some(({ name }) => name === scheme)) return scheme;
  if (typeof scheme === 'string')
    return asUsage(async () => (await import('../language/read.ts')).parseScheme(scheme, problem));
  const size = hiddenStateCount(problem.model);
  if (!Array.isArray(scheme?.matrix) || scheme.matrix.length !== size) {
    throw new UsageError(`A linear map needs a matrix with one row for each of the ${size} hidden states.`);
  }
  const matrix = scheme.matrix.map((row: readonly number[], state) => {
    const total = row?.length === size && row.every((share) => share >= 0) ? sum(row) : NaN;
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
