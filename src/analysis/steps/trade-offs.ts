// Loss against cost: our schemes and KL's, from the root to the budget at which the search stops gaining.

import { constraintsUsed } from '../judgement.ts';
import { ALL_STAGES, type Step } from '../step.ts';
import { boundingPart } from './bounds.ts';
import { closestIn, closestPart } from './rivals.ts';
import { searchPart } from './search.ts';

/** Estimates rest on sampled losses, which take long. */
const POINTS = 8;
const SAMPLED_POINTS = 4;
const NAME = 'points of loss against cost';
const PHASE = 'tracing loss against cost';

export const unlimitedSearch: Step = {
  name: NAME,
  needs: [ALL_STAGES],
  feedsLaterSteps: true,
  parts: (solved) => [
    searchPart(solved, { ...solved.limits, constraints: Infinity }, PHASE, ({ found }) => ({ unlimited: found })),
  ],
};

export const tradeOffSearch: Step = {
  name: NAME,
  feedsLaterSteps: true,
  parts(solved) {
    const { unlimited } = solved.findings;
    if (unlimited === null) return [];
    const most = constraintsUsed(solved, unlimited);
    const count = unlimited.totals.guaranteed ? POINTS : SAMPLED_POINTS;
    return spreadBudgets(solved.subject.model.states.length, most, count).map((constraints) => {
      const limits = { ...solved.limits, constraints: constraints === most ? Infinity : constraints };
      return searchPart(solved, limits, PHASE, ({ found, union }, { tradeOffs }) => {
        const before = tradeOffs.at(-1);
        // A search that time cut short can do worse than one with a smaller budget, whose schemes still fit.
        const isWorse = before !== undefined && found.totals.guaranteed && found.totals.u > before.ours.totals.u;
        const point = isWorse ? { ...before, constraints } : { constraints, ours: found, union, kl: null };
        return { tradeOffs: [...tradeOffs, point] };
      });
    });
  },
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
