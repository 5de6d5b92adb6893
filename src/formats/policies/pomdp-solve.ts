// The files of one run of pomdp-solve: a final .alpha and .pg, and with -save_all one pair for each epoch.

import { flatten } from '../../model/flat-model.ts';
import type { Model } from '../../model/model.ts';
import type { Stage, ValueFunction } from '../../model/value-function.ts';
import { FpomdpError } from '../../support/errors.ts';
import { isStaged } from '../writing/clock.ts';
import { firstLength, readAlpha, writeAlpha } from './alpha.ts';
import { exportedStates } from './exported-states.ts';
import { inFile } from './fields.ts';
import { type NamedText, policyFormatOf, runFiles } from './format.ts';
import { linkStage, readGraph, writeGraph } from './graph.ts';
import { listStage, type Sets, sizesOf, type Slices, sliceVectors, stagesFrom, stationaryNotes } from './stages.ts';

/** The text of another file of the run, or null if there is none. */
export type ReadSibling = (path: string) => string | null;

export interface ReadStages {
  readonly stages: readonly Stage[];
  readonly notes: readonly string[];
}

interface Epoch {
  readonly setsAt: (stagesToGo: number | null) => Sets;
  /** Whether its states count the stages to go, so that it holds the vectors of every stage. */
  readonly countsStages: boolean;
  /** The path of its graph, if it has one. */
  readonly graph: string | null;
  readonly places: Slices['places'];
}

export function readRun(file: NamedText, model: Model, readSibling: ReadSibling): ReadStages {
  if (policyFormatOf(file.path) !== 'alpha') return withOneSet(model, readEpoch(model, file, null));
  const pathOf = runFiles(file.path);
  const open = (path: string): NamedText | null => {
    const text = path === file.path ? file.text : readSibling(path);
    return text === null ? null : { path, text };
  };
  const given = /\d*$/.exec(file.path)![0];
  const { horizon } = model;
  if (horizon === null || open(pathOf('alpha', 1)) === null) {
    const vectors = /pg\d*$/i.test(file.path) ? open(pathOf('alpha', given)) : file;
    if (vectors === null)
      throw new FpomdpError(`${file.path} holds only a graph. Its vectors, ${pathOf('alpha', given)}, are missing.`);
    return withOneSet(model, readEpoch(model, vectors, horizon === null ? open(pathOf('pg', given)) : null));
  }
  const epochs = Array.from({ length: horizon }, (_, stage) => {
    const vectors = open(pathOf('alpha', stage + 1));
    if (vectors !== null) return readEpoch(model, vectors, stage === 0 ? null : open(pathOf('pg', stage + 1)));
    throw new FpomdpError(
      `The horizon is ${horizon}, but ${pathOf('alpha', stage + 1)} is missing. Pass --horizon ${stage}, or solve with "-horizon ${horizon} -save_all true".`,
    );
  });
  const { stages, notes } = withGraphs(
    model,
    stagesFrom(model, (stagesToGo) => epochs[stagesToGo! - 1].setsAt(stagesToGo)),
    epochs,
  );
  return {
    stages,
    notes: [`The vectors for each stage are from ${pathOf('alpha', 1)} to ${pathOf('alpha', horizon)}.`, ...notes],
  };
}

function readEpoch(model: Model, alpha: NamedText, graph: NamedText | null): Epoch {
  const exported = exportedStates(model, inFile(alpha, firstLength));
  const vectors = inFile(alpha, (text) => readAlpha(text, model, exported?.count ?? sizesOf(model).states));
  if (exported !== null) {
    return {
      setsAt: (stagesToGo) => exported.setsAt(vectors, stagesToGo),
      countsStages: isStaged(model),
      graph: null,
      places: [],
    };
  }
  const linked = graph === null ? vectors : inFile(graph, (text) => readGraph(text, model, vectors));
  const { sets, places } = sliceVectors(model, linked);
  return { setsAt: () => sets, countsStages: false, graph: graph?.path ?? null, places };
}

function withOneSet(model: Model, epoch: Epoch): ReadStages {
  const stages = stagesFrom(model, epoch.setsAt);
  if (model.horizon === null) return withGraphs(model, stages, [epoch]);
  const advice = 'With "-save_all true", pomdp-solve writes one for each stage.';
  return { stages, notes: epoch.countsStages ? [] : stationaryNotes(model, advice) };
}

/** Keeps the graphs only if all of them hold. */
function withGraphs(model: Model, stages: readonly Stage[], epochs: readonly Epoch[]): ReadStages {
  const bare = stages.map((stage) => ({
    ...stage,
    sets: stage.sets.map((set) => ({
      ...set,
      vectors: set.vectors.map((vector) => ({ ...vector, successors: null })),
    })),
  }));
  const first = model.horizon === null ? 0 : 1;
  if (first === stages.length || epochs.slice(first).some(({ graph }) => graph === null))
    return { stages: bare, notes: [] };
  const flat = flatten(model);
  const linked = stages.map((stage, at) =>
    at < first ? stage : linkStage(flat, stage, stages[at - first], epochs[at - first].places),
  );
  const broken = linked.indexOf(null);
  if (broken < 0) return { stages: linked as Stage[], notes: [] };
  const note = `Following ${epochs[broken].graph} does not earn what its vectors promise, so the graph is not used: the agent takes the best vector at each belief. The run may have stopped early, or be for another discount or other rewards.`;
  return { stages: bare, notes: [note] };
}

export function writeRun(
  path: string,
  model: Model,
  { stages }: ValueFunction,
): { files: NamedText[]; notes: string[] } {
  const pathOf = runFiles(path);
  const isLast = (stage: Stage): boolean => stage.stagesToGo === 1;
  const hasGraph = stages.every(
    (stage) =>
      isLast(stage) || stage.sets.every(({ vectors }) => vectors.every(({ successors }) => successors !== null)),
  );
  const noGraph = 'These vectors have no successors, so there is no policy graph (.pg).';
  if (!hasGraph && /pg\d*$/i.test(path)) throw new FpomdpError(noGraph);
  const files: NamedText[] = [];
  let before: ReturnType<typeof listStage> | null = null;
  for (const stage of stages) {
    const listed = listStage(model, stage);
    const alpha = writeAlpha(listed);
    const graph = hasGraph ? writeGraph(model, stage, listed, stage.stagesToGo === null ? listed : before) : null;
    const epochs = [...(stage.stagesToGo === null ? [] : [stage.stagesToGo]), ...(stage === stages.at(-1) ? [''] : [])];
    for (const epoch of epochs) {
      files.push({ path: pathOf('alpha', epoch), text: alpha });
      if (graph !== null) files.push({ path: pathOf('pg', epoch), text: graph });
    }
    before = listed;
  }
  return { files, notes: hasGraph ? [] : [noGraph] };
}
