import type { Model } from '../../model/model.ts';
import type { ValueFunction } from '../../model/value-function.ts';
import { FpomdpError } from '../../support/errors.ts';
import { Scanner } from '../reading/scanner.ts';
import { inFile } from './fields.ts';
import { type NamedText, policyFormatOf } from './format.ts';
import { readRun, type ReadSibling, writeRun } from './pomdp-solve.ts';
import { readSarsop, writeSarsop } from './sarsop.ts';

export interface ImportedPolicy {
  readonly valueFunction: ValueFunction;
  /** What the user should know about how the files were understood. */
  readonly notes: readonly string[];
}

/** Reads a value function solved elsewhere, in the format that its content shows. Throws FpomdpError. */
export function readPolicy(file: NamedText, model: Model, readSibling: ReadSibling): ImportedPolicy {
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
): { files: NamedText[]; notes: string[] } {
  const format = policyFormatOf(path);
  if (format === null)
    throw new FpomdpError(`The name ${path} shows no policy format: end it in .alpha, .pg or .policy.`);
  const { length } = valueFunction.stages;
  if (length < (model.horizon ?? 1))
    throw new FpomdpError(`Only ${length} of ${model.horizon ?? 1} stages are solved, so there is no policy to write.`);
  if (format === 'alpha') return writeRun(path, model, valueFunction);
  const note =
    'SARSOP has no horizon, so the policy is for the POMDPX file that "fpomdp convert" writes for this model, which counts the stages to go.';
  return { files: [{ path, text: writeSarsop(model, valueFunction) }], notes: model.horizon === null ? [] : [note] };
}
