// Loss against cost: our schemes and KL's, from the root to the budget at which the search stops gaining.

import { isFactored } from '../../agent/epoch.ts';
import type { SchemeLimits } from '../../schemes/lattice.ts';
import { constraintsUsed, unionOf } from '../judgement.ts';
import { askedObjective } from '../question.ts';
import type { SolvedQuestion } from '../solved-question.ts';
import { ALL_STAGES, type Step } from '../step.ts';
import { adviceIn, advicePart, advisedSchemesPart, SEARCH_SECONDS } from './advice.ts';
import { boundingPart } from './bounds.ts';
import { closestIn, closestPart } from './rivals.ts';
import { searchPart } from './search.ts';

const POINTS = 8;
/** Without guarantees the points rest on sampled losses, which take long. */
const SAMPLED_POINTS = 4;
const NAME = 'points of loss against cost';
const PHASE = 'tracing loss against cost';

/** The curve is of the same search as the search's schemes. */
function servesWorstCase(solved: SolvedQuestion): boolean {
  return (solved.findings.objective ?? askedObjective(solved)) === 'worstCase' && !isFactored(solved.subject);
}

function limitsAt({ limits }: SolvedQuestion, constraints: number): SchemeLimits {
  return { ...limits, constraints };
}

/** Each budget, with the limits under which it is searched. None until the search without a limit has a result. */
function budgetsOf(solved: SolvedQuestion): { constraints: number; limits: SchemeLimits }[] {
  const { unlimited } = solved.findings;
  if (unlimited === null) return [];
  const most = constraintsUsed(solved.subject.model, unlimited);
  const count = unlimited.totals.guaranteed ? POINTS : SAMPLED_POINTS;
  return spreadBudgets(solved.subject.model.states.length, most, count).map((constraints) => ({
    constraints,
    limits: limitsAt(solved, constraints === most ? Infinity : constraints),
  }));
}

export const unlimitedSearch: Step = {
  name: NAME,
  needs: [ALL_STAGES],
  feedsLaterSteps: true,
  secondsWithoutLimit: SEARCH_SECONDS,
  parts(solved) {
    const limits = limitsAt(solved, Infinity);
    if (!servesWorstCase(solved)) return [advicePart(solved, limits, PHASE)];
    return [searchPart(solved, limits, PHASE, ({ found }) => ({ unlimited: found }))];
  },
};

export const unlimitedSchemes: Step = {
  name: NAME,
  parts(solved) {
    const advice = servesWorstCase(solved) ? null : adviceIn(solved, limitsAt(solved, Infinity));
    return advice === null ? [] : [advisedSchemesPart(solved, advice, (unlimited) => ({ unlimited }))];
  },
};

export const tradeOffSearch: Step = {
  name: NAME,
  feedsLaterSteps: true,
  secondsWithoutLimit: SEARCH_SECONDS,
  parts: (solved) =>
    budgetsOf(solved).map(({ constraints, limits }) => {
      if (!servesWorstCase(solved)) return advicePart(solved, limits, PHASE);
      return searchPart(solved, limits, PHASE, ({ found, union }, { tradeOffs }) => {
        const before = tradeOffs.at(-1);
        // A search that time cut short can do worse than one with a smaller budget, whose schemes still fit.
        const isWorse = before !== undefined && found.totals.guaranteed && found.totals.u > before.ours.totals.u;
        const point = isWorse ? { ...before, constraints } : { constraints, ours: found, union, kl: null };
        return { tradeOffs: [...tradeOffs, point] };
      });
    }),
};

export const tradeOffSchemes: Step = {
  name: NAME,
  parts: (solved) =>
    budgetsOf(solved).flatMap(({ constraints, limits }) => {
      const advice = servesWorstCase(solved) ? null : adviceIn(solved, limits);
      if (advice === null) return [];
      return advisedSchemesPart(solved, advice, (ours, { tradeOffs }) => ({
        tradeOffs: [...tradeOffs, { constraints, ours, union: unionOf(ours), kl: null }],
      }));
    }),
};

export const tradeOffRivals: Step = {
  name: NAME,
  parts: (solved) => solved.findings.tradeOffs.map(({ constraints }) => closestPart(solved, 'kl', constraints)),
};

export const tradeOffBounds: Step = {
  name: NAME,
  parts: (solved) =>
    solved.findings.tradeOffs.flatMap((point, at) => {
      const scheme = closestIn(solved, 'kl', point.constraints);
      if (scheme === null) return [];
      return boundingPart(solved, scheme, (kl, { tradeOffs }) => ({ tradeOffs: tradeOffs.with(at, { ...point, kl }) }));
    }),
};

/** Denser near the root, where each constraint gains most. */
function spreadBudgets(root: number, most: number, count: number): number[] {
  const extra = Math.max(1, most - root);
  const steps = Array.from({ length: count }, (_, at) => Math.max(at, Math.round(extra * (at / (count - 1)) ** 2)));
  return [...new Set(steps.map((step) => root + Math.min(step, extra)))];
}
