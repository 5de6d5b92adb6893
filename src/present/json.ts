import { type Analysis, type Judgement, tightestTotal, type Totals } from '../analysis/result.ts';
import type { Approximation, Marginal } from '../model/approximation.ts';
import type { Model } from '../model/model.ts';
import { valueError } from '../model/precision.ts';
import type { Problem } from '../model/problem.ts';
import type { SparseBelief } from '../model/sparse-belief.ts';
import { type Stage, vectorCount } from '../model/value-function.ts';
import type { MeasuredLoss } from '../evaluate/measurements.ts';
import { withLoneVariables } from '../schemes/marginals.ts';
import { setText } from './conditions.ts';
import type * as Json from './json-types.ts';
import { formulaOf } from './formula.ts';
import { requirementSummary, requirementText } from './requirements.ts';
import { approximationText } from './schemes.ts';
import { columnCount } from './solution.ts';
import { usageOf } from './usage.ts';

export const JSON_FORMAT_VERSION = 1;
const LONGEST_FORMULA = 2000;

export function solveJson({ model }: Problem, analysis: Analysis, withVectors: boolean): Json.SolveJson {
  const stages = (analysis.solution?.valueFunction.stages ?? []).map((stage) => {
    if (!withVectors) return stageJson(stage);
    const vectors = mapStageVectors(model, stage, (set, index) => ({
      formula: formulaOf(model, stage.sets[set], stage.sets[set].vectors[index].values, LONGEST_FORMULA),
    }));
    return { ...stageJson(stage), vectors };
  });
  return { ...resultJson(analysis), stages };
}

export function analyzeJson(problem: Problem, analysis: Analysis): Json.AnalyzeJson {
  const { model } = problem;
  const { solution, found, objective, recommended, declared, tree, rivals, requirements } = analysis;
  const solved = solution?.valueFunction.stages ?? [];
  const stages = solved.map((stage, at) => {
    if (found === null) return { ...stageJson(stage), bound: null, vectors: [] };
    const vectors = mapStageVectors(model, stage, (set, index, firstId) => {
      const { bound, switchSet, approximation, loose } = found.vectors[at][set][index];
      const usage = usageOf(found)?.[at][set][index] ?? { visits: null, lossShare: null };
      const ids = switchSet?.map((member) => firstId + member) ?? null;
      return { bound, switchSet: ids, scheme: schemeJson(model, approximation), loose, ...usage };
    });
    return { ...stageJson(stage), bound: found.stageBounds[at], vectors };
  });
  const schemeResult = (judgement: Judgement): Json.SchemeResultJson => ({
    name: judgement.name,
    text: approximationText(model, judgement.approximation!),
    scheme: schemeJson(model, judgement.approximation!),
    ...judgementJson(model, analysis, judgement),
    stages: solved.map(({ stagesToGo }, at) => ({
      stagesToGo,
      bound: judgement.stageBounds[at],
      dropped: namesOf(model, judgement.dropped[at]),
    })),
  });
  return {
    ...resultJson(analysis),
    ...judgementJson(model, analysis, found),
    stages,
    objective,
    recommended: recommended && schemeResult(recommended),
    schemes: declared.filter((judgement) => judgement !== null).map(schemeResult),
    tree: tree && schemeResult(tree),
    comparison: rivals.map(({ judgement }) => schemeResult(judgement)),
    requirements: problem.requirements.map((requirement, at) => {
      const result = requirements[at] ?? null;
      return {
        scheme: requirement.scheme === null ? null : problem.schemes[requirement.scheme].name,
        maxLoss: requirement.maxLoss,
        ...(requirement.fromStart && { fromStart: true }),
        verdict: result?.verdict ?? 'unchecked',
        message: result
          ? requirementSummary(problem, requirement, result)
          : `The requirement ${requirementText(problem, requirement)} was not checked.`,
      };
    }),
  };
}

export function simulateJson(
  { model }: Problem,
  analysis: Analysis,
  monitor: Json.SimulateJson['monitor'],
): Json.SimulateJson {
  const { simulation, found } = analysis;
  const { bounds, worst, cost } = judgementJson(model, analysis, found);
  const nothing = { loss: null, interval: null, atMost: null, exact: false, runs: null, baseline: null };
  return {
    ...resultJson(analysis),
    monitor,
    ...(simulation ? lossJson(model, simulation.loss) : nothing),
    bounds,
    worst,
    cost,
  };
}

function resultJson({ status, notes, solution, found }: Analysis): Json.ResultJson {
  const { value = null, valueInterval } = found?.earnings ?? solution ?? {};
  const convergence = solution?.valueFunction.stages[0].stagesToGo === null && solution.valueFunction.convergence;
  return {
    formatVersion: JSON_FORMAT_VERSION,
    status: status === 'running' ? 'cancelled' : status,
    notes: [...notes],
    method: solution?.method ?? null,
    value,
    ...(valueInterval && { valueInterval: [...valueInterval] }),
    ...(typeof solution?.upper === 'number' && { upper: solution.upper }),
    ...(convergence && {
      convergence: {
        iterations: convergence.iterations,
        residual: convergence.residual,
        residualTerm: convergence.residualTerm,
      },
    }),
    ...(solution?.valueFunction.origin === 'exact' &&
      solution.value !== null && { valueError: valueError(solution.valueFunction) }),
  };
}

function stageJson(stage: Stage): Json.StageJson {
  return { stagesToGo: stage.stagesToGo, vectorCount: vectorCount(stage), blockCount: columnCount(stage) };
}

/** Ids run through the stage's sets one after another. */
function mapStageVectors<Fields>(
  model: Model,
  stage: Stage,
  fieldsOf: (set: number, index: number, firstId: number) => Fields,
): (Json.VectorJson & Fields)[] {
  let count = 0;
  return stage.sets.flatMap(({ vectors }, set) => {
    const firstId = count;
    count += vectors.length;
    const when = stage.sets.length > 1 && { when: setText(model, stage, set) };
    return vectors.map(({ action }, index) => ({
      id: firstId + index,
      action: model.actions[action].name,
      ...when,
      ...fieldsOf(set, index, firstId),
    }));
  });
}

function judgementJson(model: Model, { solution }: Analysis, judgement: Judgement | null): Json.JudgementJson {
  // A sum over some of the stages is no total.
  const whole = typeof solution?.value === 'number' ? judgement : null;
  return {
    bounds: whole ? boundsJson(whole.totals) : NO_BOUNDS,
    lossless: whole?.lossless ?? null,
    coverage: judgement?.coverage ?? 0,
    measured: judgement?.loss ? lossJson(model, judgement.loss) : null,
    worst: judgement?.worst ? { loss: judgement.worst.loss, belief: beliefJson(model, judgement.worst.belief) } : null,
    cost: judgement?.cost ?? null,
    distances: judgement?.distances ?? null,
  };
}

const NO_BOUNDS: Json.BoundsJson = {
  tightest: null,
  u: null,
  e: null,
  eRegion: null,
  guaranteed: false,
  residualTerm: 0,
  merged: false,
};

function boundsJson(totals: Totals): Json.BoundsJson {
  const { u, e, eRegion, guaranteed, residualTerm, merged } = totals;
  return { tightest: guaranteed ? tightestTotal(totals) : null, u, e, eRegion, guaranteed, residualTerm, merged };
}

function lossJson(
  model: Model,
  { loss, interval, atMost, exact, runs, baseline, reference }: MeasuredLoss,
): Json.LossJson {
  const json: Json.LossJson = { loss, interval: [...interval], atMost, exact, runs, baseline };
  if (reference?.kind === 'particles') return { ...json, reference: { monitor: 'particles', count: reference.count } };
  if (reference?.kind !== 'projected') return json;
  const scheme = namesOf(model, withLoneVariables(reference.marginals, model.states.keys()));
  return { ...json, reference: { monitor: 'projected', scheme, exact: reference.isExact } };
}

function beliefJson({ states: all }: Model, { variables, states, probabilities }: SparseBelief): Json.BeliefJson {
  return states.map((values, at) => ({
    state: Object.fromEntries(variables.map((variable, k) => [all[variable].name, all[variable].values[values[k]]])),
    probability: probabilities[at],
  }));
}

function schemeJson(model: Model, approximation: Approximation): Json.SchemeJson | null {
  if (approximation.kind !== 'projection') return null;
  return namesOf(model, withLoneVariables(approximation.marginals, model.states.keys()));
}

function namesOf(model: Model, marginals: readonly Marginal[]): Json.SchemeJson {
  return marginals.map((marginal) => marginal.map((variable) => model.states[variable].name));
}
