import { readModel } from '../formats/read.ts';
import type { Folder, Problem } from '../model/problem.ts';
import { readTextFile } from '../node/files.ts';
import { folderOf } from '../node/folder.ts';
import { checkOptions, joinedOverrides, overridesIn } from '../options/given.ts';
import type { ModelOverrides } from '../options/types.ts';
import { type Diagnostic, diagnosticHeading, diagnosticsOf } from '../present/diagnostics.ts';
import { FpomdpError, UsageError } from '../support/errors.ts';
import { isSameData } from '../support/same-data.ts';

/** A model that was read without errors. */
export interface Model {
  readonly name: string;
  /** Null is infinite. */
  readonly horizon: number | null;
  readonly discount: number;
  readonly states: readonly { readonly name: string; readonly values: readonly string[]; readonly visible: boolean }[];
  readonly observations: readonly { readonly name: string; readonly values: readonly string[] }[];
  readonly actions: readonly string[];
  /** The names of the declared schemes. */
  readonly schemes: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/** The model has errors. The message lists them, each with its place. */
export class ModelError extends FpomdpError {
  override name = 'ModelError';
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(
      diagnostics
        .filter(({ severity }) => severity === 'error')
        .map(diagnosticHeading)
        .join('\n'),
    );
    this.diagnostics = diagnostics;
  }
}

/** What stands behind a model. */
interface Source {
  readonly fileName: string;
  readonly text: string;
  readonly folder: Folder;
  /** As they were given, with any that are not for the reader. */
  readonly options: ModelOverrides;
  readonly problem: Problem;
}

/** The tables stay out of users' reach, so that their form can change. */
const sources = new WeakMap<Model, Source>();

/** Reads a .fpomdp, .pomdp, POMDPX, SPUDD or RDDL file. */
export async function loadModel(path: string, overrides: ModelOverrides = {}): Promise<Model> {
  if (typeof path !== 'string') throw new UsageError('loadModel takes the path of a file, as a string.');
  return parseModel(readTextFile(path), { ...overrides, fileName: path });
}

/**
 * Reads a model from text. Its format is told by how it opens, and failing that by `fileName`. An RDDL instance's
 * domain is in the text, in the file `domain`, or in the folder of `fileName`.
 */
export async function parseModel(text: string, options: ModelOverrides & { fileName?: string } = {}): Promise<Model> {
  if (typeof text !== 'string') throw new UsageError('parseModel takes the text of a model, as a string.');
  checkOptions(options);
  const { fileName = 'model', ...given } = options;
  const folder = { ...folderOf(fileName), ...(options.fileName === undefined && { neighbours: () => [] }) };
  const { problem, diagnostics } = await read({ fileName, text, folder }, overridesIn(given));
  const { name, horizon, discount, states, observations, actions } = problem.model;
  const model = {
    ...structuredClone({ name, horizon, discount, states, observations }),
    actions: actions.map((action) => action.name),
    schemes: problem.schemes.map((scheme) => scheme.name),
    warnings: diagnostics,
  };
  sources.set(model, { fileName, text, folder, options: given, problem });
  return model;
}

async function read(
  { fileName, text, folder }: Omit<Source, 'options' | 'problem'>,
  overrides: ModelOverrides,
): Promise<{ problem: Problem; diagnostics: Diagnostic[] }> {
  const { problem, findings } = await readModel(fileName, text, overrides, folder);
  const diagnostics = diagnosticsOf(fileName, text, findings);
  if (problem === null) throw new ModelError(diagnostics);
  return { problem, diagnostics };
}

/** @internal */
export function sourceOf(model: Model): Source {
  const source = sources.get(model);
  if (source === undefined) throw new UsageError('Pass a model from loadModel or parseModel, after awaiting it.');
  return source;
}

/**
 * Overrides that differ from those it was loaded with make the text be read again.
 * @internal
 */
export async function problemOf(source: Source, more: ModelOverrides): Promise<Problem> {
  const { options, problem } = source;
  const loaded = overridesIn(options);
  const overrides = joinedOverrides(loaded, more);
  return isSameData(overrides, loaded) ? problem : (await read(source, overrides)).problem;
}
