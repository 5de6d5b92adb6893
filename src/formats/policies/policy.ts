import type { Model } from '../../model/model.ts';
import { type ValueFunction, vectorCount } from '../../model/value-function.ts';
import { maximum } from '../../model/vector-math.ts';
import { FpomdpError, TooLargeError } from '../../support/errors.ts';
import type { SourceFile } from '../../support/finding.ts';
import { LIMITS } from '../../support/limits.ts';
import { grouped } from '../../support/words.ts';
import { Scanner } from '../reading/scanner.ts';
import { inFile } from './fields.ts';
import { policyFormatOf } from './format.ts';
import { readRun, writeRun } from './pomdp-solve.ts';
import type { ReadSibling } from './run-files.ts';
import { readSarsop, writeSarsop } from './sarsop.ts';
import { listStage, type Sets, sizesOf, stagesFrom } from './stages.ts';

export interface ImportedPolicy {
  readonly valueFunction: ValueFunction;
  /** What the user should know about how the files were understood. */
  readonly notes: readonly string[];
}

/** Reads a value function solved elsewhere, in the format that its content shows. Throws FpomdpError. */
export function readPolicy(file: SourceFile, model: Model, readSibling: ReadSibling): ImportedPolicy {
  const opening = inFile(file, (text) => new Scanner(text, '<{').token.text);
  const isSarsop = opening === '<' || opening === '{';
  const { stages, notes } = isSarsop
    ? readSarsop(file, model, opening === '<' ? 'xml' : 'braces')
    : readRun(file, model, readSibling);
  return { valueFunction: { stages, origin: 'imported', convergence: null }, notes };
}

/** The files that hold the value function, in the format that the path's extension names. Throws FpomdpError. */
export function writePolicy(
  path: string,
  model: Model,
  valueFunction: ValueFunction,
): { files: SourceFile[]; notes: string[] } {
  const format = policyFormatOf(path);
  if (format === null)
    throw new FpomdpError(`The name ${path} shows no policy format: end it in .alpha, .pg or .policy.`);
  if (valueFunction.origin === 'factored') {
    const { files, notes } = writePolicy(path, model, listedTerms(model, valueFunction));
    return {
      files,
      notes: ['This format has no sums of terms and no scheme, so the vectors are listed state by state.', ...notes],
    };
  }
  const { length } = valueFunction.stages;
  if (length < (model.horizon ?? 1))
    throw new FpomdpError(`Only ${length} of ${model.horizon ?? 1} stages are solved, so there is no policy to write.`);
  if (format === 'alpha') return writeRun(path, model, valueFunction);
  const note =
    'SARSOP has no horizon, so the policy is for the POMDPX file that "fpomdp convert" writes for this model, which counts the stages to go.';
  return { files: [{ path, text: writeSarsop(model, valueFunction) }], notes: model.horizon === null ? [] : [note] };
}

/** Sums of terms as a number for each state, with a stage for each of the model's. */
function listedTerms(model: Model, { stages }: ValueFunction): ValueFunction {
  const { visible, hidden } = sizesOf(model);
  const numbers = (model.horizon ?? 1) * visible * hidden * maximum(stages.map(vectorCount));
  if (numbers > LIMITS.policyNumbers) {
    throw new TooLargeError(
      `This format lists every state, and these vectors are sums of terms that would take more than ${grouped(LIMITS.policyNumbers)} numbers. Export to a .json file, which keeps the terms.`,
    );
  }
  const listed = stages.map((stage) => listStage(model, stage).map(({ vectors }) => vectors));
  const setsAt = (stagesToGo: number | null): Sets => listed[Math.min(stagesToGo ?? Infinity, listed.length) - 1];
  return { stages: stagesFrom(model, setsAt), origin: 'imported', convergence: null };
}
