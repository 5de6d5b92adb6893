// What a sweep keeps of one analysis.

import { firstActions } from '../agent/first-action.ts';
import type { Analysis } from '../analysis/result.ts';
import type { Problem } from '../model/problem.ts';
import type { SchemeResultJson } from '../present/json-types.ts';
import { analyzeJson } from '../present/json.ts';
import { approximationText } from '../present/schemes.ts';
import type { PointFigures, SweepSchemeJson } from '../present/sweep-types.ts';
import { FpomdpError, messageOf, unlessTooLarge } from '../support/errors.ts';
import { listed } from '../support/words.ts';

/** Analyses one point. The signal stops it with the best that it has. */
export type Analyse = (problem: Problem, signal: AbortSignal) => Promise<Analysis>;

export function noFigures(status: PointFigures['status'], ...notes: string[]): PointFigures {
  return {
    status,
    notes,
    method: null,
    value: null,
    bounds: { u: null, e: null, eRegion: null, tightest: null, guaranteed: false, residualTerm: 0, merged: false },
    lossless: null,
    coverage: 0,
    measured: null,
    worst: null,
    cost: null,
    distances: null,
    objective: null,
    recommended: null,
    schemes: [],
    tree: null,
    comparison: [],
    requirements: [],
    isCost: false,
    firstAction: null,
    givenScheme: null,
  };
}

function withoutStages(scheme: SchemeResultJson): SweepSchemeJson {
  const { stages: _stages, ...figures } = scheme;
  return figures;
}

function figuresIn(problem: Problem, analysis: Analysis): PointFigures {
  const { model } = problem;
  const { solution, found, objective } = analysis;
  const { formatVersion: _formatVersion, stages: _stages, ...json } = analyzeJson(problem, analysis);
  const solved = solution !== null && solution.value !== null && { model, valueFunction: solution.valueFunction };
  const [firstAction = null, ...others] = (solved && unlessTooLarge(() => firstActions(solved))) || [];
  const dependence = `The first action depends on the visible variables, and may also be ${listed(others, 'or')}.`;
  return {
    ...json,
    notes: others.length === 0 ? json.notes : [...json.notes, dependence],
    isCost: model.objective === 'cost',
    firstAction,
    recommended: json.recommended && withoutStages(json.recommended),
    givenScheme: objective === null && found?.approximation ? approximationText(model, found.approximation) : null,
    schemes: json.schemes.map(withoutStages),
    tree: json.tree && withoutStages(json.tree),
    comparison: json.comparison.map(withoutStages),
  };
}

/** It never rejects. The figures pass through JSON, so that they are the same whether they were stored or not. */
export async function figuresOf(problem: Problem, analyse: Analyse, signal: AbortSignal): Promise<PointFigures> {
  try {
    return JSON.parse(JSON.stringify(figuresIn(problem, await analyse(problem, signal))));
  } catch (error) {
    const lead = error instanceof FpomdpError ? '' : 'A defect in fpomdp ended this point: ';
    return noFigures('failed', lead + messageOf(error));
  }
}
