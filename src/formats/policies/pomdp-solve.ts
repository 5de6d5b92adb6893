// The files of one run of pomdp-solve: a final .alpha and .pg, and with -save_all one pair for each epoch.

import { flatten } from '../../model/flat-model.ts';
import type { Model } from '../../model/model.ts';
import type { Stage, ValueFunction } from '../../model/value-function.ts';
import { FpomdpError } from '../../support/errors.ts';
import type { SourceFile } from '../../support/finding.ts';
import { writeAlpha } from './alpha.ts';
import { epochsOf, hasConverged } from './epochs.ts';
import { misfitNotes } from './exported-states.ts';
import { policyFormatOf, runFiles } from './format.ts';
import { linkStage, writeGraph } from './graph.ts';
import { type Epoch, type ReadSibling, Run } from './run-files.ts';
import { type ListedSet, listStage, type ReadStages, stagesFrom, stationaryNotes } from './stages.ts';

export function readRun(file: SourceFile, model: Model, readSibling: ReadSibling): ReadStages {
  const run = new Run(file, model, readSibling);
  if (policyFormatOf(file.path) !== 'alpha') return withOneSet(model, run.epoch(file, null));
  const given = /\d*$/.exec(file.path)![0];
  const named = /pg\d*$/i.test(file.path) ? run.open('alpha', given) : file;
  const { horizon } = model;
  const notes: string[] = [];
  if (horizon !== null && run.open('alpha', 1) !== null) {
    // Only a run's final file tells where it ended.
    const last = given === '' && named !== null ? epochsOf(run.vectorsIn(named), horizon, run.vectorsAt) : horizon;
    if (last !== null) return withEpochs(model, run, last);
    notes.push(
      `${run.pathOf('alpha', 1)} and those after it are from another run than ${named!.path}, and are not used.`,
    );
  }
  if (named === null)
    throw new FpomdpError(`${file.path} holds only a graph. Its vectors, ${run.pathOf('alpha', given)}, are missing.`);
  const read = withOneSet(model, run.epoch(named, horizon === null ? run.open('pg', given) : null));
  return { ...read, notes: [...notes, ...read.notes] };
}

/** The run has at most `most` epochs. If it converged before the horizon, its last serves the remaining stages. */
function withEpochs(model: Model, run: Run, most: number): ReadStages {
  const horizon = model.horizon!;
  const epochs: Epoch[] = [];
  for (let epoch = 1; epoch <= most; epoch++) {
    const alpha = run.open('alpha', epoch);
    if (alpha === null) break;
    epochs.push(run.epoch(alpha, epoch === 1 ? null : run.open('pg', epoch)));
  }
  const last = epochs.length;
  const [lastPath, nextPath] = [run.pathOf('alpha', last), run.pathOf('alpha', last + 1)];
  const notes = [`The vectors for each stage are from ${run.pathOf('alpha', 1)} to ${lastPath}.`];
  if (last < horizon) {
    if (!hasConverged(last, run.vectorsAt)) {
      throw new FpomdpError(
        `The horizon is ${horizon}, but ${nextPath} is missing. Pass --horizon ${last}, or solve with "-horizon ${horizon} -save_all true".`,
      );
    }
    notes.push(`The run had converged by then, so ${lastPath} also serves the stages before.`);
    while (epochs.length < horizon) epochs.push(epochs[last - 1]);
  }
  const stages = stagesFrom(model, (stagesToGo) => epochs[stagesToGo! - 1].setsAt(stagesToGo));
  const linked = withGraphs(model, stages, epochs);
  return { ...linked, notes: [...notes, ...linked.notes] };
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
    return { stages: bare, notes: epochs.flatMap(({ notes }) => notes).slice(0, 1) };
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
): { files: SourceFile[]; notes: string[] } {
  const pathOf = runFiles(path);
  const isLast = (stage: Stage): boolean => stage.stagesToGo === 1;
  const hasGraph = stages.every(
    (stage) =>
      isLast(stage) || stage.sets.every(({ vectors }) => vectors.every(({ successors }) => successors !== null)),
  );
  const noGraph = 'These vectors have no successors, so there is no policy graph (.pg).';
  if (!hasGraph && /pg\d*$/i.test(path)) throw new FpomdpError(noGraph);
  const files: SourceFile[] = [];
  let before: ListedSet[] | null = null;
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
  return { files, notes: [...(hasGraph ? [] : [noGraph]), ...misfitNotes(model)] };
}
