// The schemes that a distance between beliefs would choose, under the search's budget.

import type { Marginal } from '../../model/approximation.ts';
import type { NamedScheme } from '../../model/problem.ts';
import { projectionOf } from '../../schemes/marginals.ts';
import { closestScheme } from '../../search/distance/closest-scheme.ts';
import { constraintsUsed } from '../judgement.ts';
import type { Rival } from '../result.ts';
import type { SolvedQuestion } from '../solved-question.ts';
import { ALL_STAGES, type Part, type Step } from '../step.ts';
import { boundingPart } from './bounds.ts';

type Measure = Rival['measure'];

const NAMES: Readonly<Record<Measure, string>> = { kl: 'KL', l1: 'L1', l2: 'L2' };
const MEASURES = Object.keys(NAMES) as Measure[];

export function closestPart(solved: SolvedQuestion, measure: Measure, constraints: number): Part<readonly Marginal[]> {
  const { model, valueFunction } = solved.subject;
  const limits = { ...solved.limits, constraints };
  return {
    phase: `seeking ${NAMES[measure]}'s choice`,
    key: ['closest scheme', measure, limits],
    run: ({ engine }) =>
      closestScheme(model, valueFunction, measure, { ...limits, seed: solved.options.seed }, engine.deadline) ??
      undefined,
    show: (marginals, { closest }) => ({ closest: [...closest, { measure, constraints, marginals }] }),
  };
}

/** Null until its `closestPart` has a result. */
export function closestIn({ findings }: SolvedQuestion, measure: Measure, constraints: number): NamedScheme | null {
  const chosen = findings.closest.find((one) => one.measure === measure && one.constraints === constraints);
  return chosen === undefined ? null : { name: NAMES[measure], approximation: projectionOf(chosen.marginals) };
}

/** Where the budget sets no limit on constraints, the rivals get as many as our largest scheme has. */
function rivalConstraints(solved: SolvedQuestion): number {
  const { limits, findings } = solved;
  return Number.isFinite(limits.constraints)
    ? limits.constraints
    : constraintsUsed(solved.subject.model, findings.found!);
}

export const rivalSchemes: Step = {
  name: 'the closest schemes by distance',
  needs: [ALL_STAGES],
  parts(solved) {
    if (solved.findings.found === null) return [];
    const constraints = rivalConstraints(solved);
    return MEASURES.map((measure) => closestPart(solved, measure, constraints));
  },
};

export const rivalBounds: Step = {
  name: rivalSchemes.name,
  parts(solved) {
    if (solved.findings.closest.length === 0) return [];
    const constraints = rivalConstraints(solved);
    return MEASURES.flatMap((measure) => {
      const scheme = closestIn(solved, measure, constraints);
      if (scheme === null) return [];
      return boundingPart(solved, scheme, (judgement, { rivals }) => ({ rivals: [...rivals, { measure, judgement }] }));
    });
  },
};
