// Our schemes beside those that a distance between beliefs would choose.

import type { Marginal } from '../model/approximation.ts';
import { closestScheme } from '../search/distance/closest-scheme.ts';
import type { Distances } from '../evaluate/measurements.ts';
import { lookUpOrMake } from '../support/memo.ts';
import { projectionOf, schemeKey } from '../schemes/marginals.ts';
import { constraintsUsed, judgeScheme } from './judgement.ts';
import { withDistances, withEBounds, withEvidence, withLoss } from './measure-step.ts';
import type { Judgement } from './result.ts';
import { searched, unionOf } from './search-step.ts';
import type { Study } from './study.ts';

const MEASURES = { kl: 'KL', l1: 'L1', l2: 'L2' } as const;
/** Points of loss against cost. Estimates rest on sampled losses, which take long. */
const POINTS = 8;
const SAMPLED_POINTS = 4;

/** Where the budget sets no limit on constraints, the rivals get as many as our largest scheme has. */
export function compareWithRivals(study: Study, found: Judgement, share: number): void {
  const { progress, limits } = study;
  const constraints = Number.isFinite(limits.constraints) ? limits.constraints : constraintsUsed(study, found);
  const judged = new Map<string, Judgement>();
  const measures = Object.keys(MEASURES) as (keyof Distances)[];
  measures.forEach((measure, at) => {
    const part = share / (measures.length - at);
    const marginals = closest(study, measure, constraints, part / 4);
    if (marginals === null) return;
    const judgement = lookUpOrMake(judged, schemeKey(marginals), () =>
      withDistances(study, measuredScheme(study, measure, marginals, part), part / 4),
    );
    const rival = { measure, judgement: { ...judgement, name: MEASURES[measure] } };
    progress.update({ rivals: [...progress.analysis.rivals, rival] });
  });
}

/** Loss against cost, from the root to the budget at which the search stops gaining. */
export function traceTradeOffs(study: Study, found: Judgement): void {
  const { progress, limits, subject } = study;
  const search = (constraints: number, share: number): Judgement =>
    searched(study, { ...limits, constraints }, progress.begin('tracing loss against cost', study.allow(share)));
  const isUnlimited = limits.constraints === Infinity && found.approximation === null;
  const most = constraintsUsed(study, isUnlimited ? found : search(Infinity, 0.15));
  const budgets = spreadBudgets(subject.model.states.length, most, found.totals.guaranteed ? POINTS : SAMPLED_POINTS);
  const known = new Map<string, Judgement>();
  for (const [at, constraints] of budgets.entries()) {
    if (progress.isStopped) return progress.fallShort();
    const part = 0.8 / (budgets.length - at);
    const fresh = isUnlimited && constraints === most ? found : search(constraints, part / 3);
    const before = progress.analysis.tradeOffs.at(-1)?.ours;
    // A search that time cut short can do worse than one with a smaller budget, whose schemes still fit.
    const isWorse = before !== undefined && fresh.totals.guaranteed && fresh.totals.u > before.totals.u;
    const ours = isWorse ? before : fresh === found ? found : withWorst(study, withLosses(study, fresh, part), part);
    const marginals = closest(study, 'kl', constraints, part / 4);
    const kl =
      marginals &&
      lookUpOrMake(known, schemeKey(marginals), () =>
        withWorst(study, measuredScheme(study, 'kl', marginals, part), part),
      );
    progress.update({ tradeOffs: [...progress.analysis.tradeOffs, { constraints, ours, union: unionOf(ours), kl }] });
  }
}

/** Denser near the root, where each constraint gains most. */
function spreadBudgets(root: number, most: number, count: number): number[] {
  const extra = Math.max(1, most - root);
  const steps = Array.from({ length: count }, (_, at) => Math.max(at, Math.round(extra * (at / (count - 1)) ** 2)));
  return [...new Set(steps.map((step) => root + Math.min(step, extra)))];
}

function closest(
  study: Study,
  measure: keyof Distances,
  constraints: number,
  share: number,
): readonly Marginal[] | null {
  const { subject, limits, options } = study;
  return study.progress.attempt(`seeking ${MEASURES[measure]}'s choice`, study.allow(share), ({ deadline }) =>
    closestScheme(
      subject.model,
      subject.valueFunction,
      measure,
      { ...limits, constraints, seed: options.seed },
      deadline,
    ),
  );
}

function measuredScheme(
  study: Study,
  measure: keyof Distances,
  marginals: readonly Marginal[],
  share: number,
): Judgement {
  const judgement = judgeScheme(study, { name: MEASURES[measure], approximation: projectionOf(marginals) }, share / 5);
  return withLosses(study, judgement, share);
}

function withLosses(study: Study, judgement: Judgement, share: number): Judgement {
  return withEBounds(study, withLoss(study, judgement, share / 2), share / 8);
}

/** A worst belief needs losses that can be enumerated. */
function withWorst(study: Study, judgement: Judgement, share: number): Judgement {
  return judgement.loss?.exact ? withEvidence(study, judgement, share / 6) : judgement;
}
