// Our schemes beside those that a distance between beliefs would choose.

import type { Marginal } from '../model/approximation.ts';
import { closestScheme } from '../monitor/compare/closest-scheme.ts';
import type { Distances } from '../monitor/measurements.ts';
import { projectionOf, schemeKey } from '../schemes/marginals.ts';
import { constraintsUsed, judgeScheme } from './judgement.ts';
import { withDistances, withEBounds, withEvidence, withLoss } from './measure-step.ts';
import type { Judgement } from './result.ts';
import { searched, unionOf } from './search-step.ts';
import type { Study } from './study.ts';

const MEASURES = { kl: 'KL', l1: 'L1', l2: 'L2' } as const;
const MAX_TRADE_OFFS = 8;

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
    const key = schemeKey(marginals);
    if (!judged.has(key))
      judged.set(key, withDistances(study, measuredScheme(study, measure, marginals, part), part / 4));
    const rival = { measure, judgement: { ...judged.get(key)!, name: MEASURES[measure] } };
    progress.update({ rivals: [...progress.analysis.rivals, rival] });
  });
}

/** Loss against cost, from the root to the budget at which the search stops gaining. */
export function traceTradeOffs(study: Study): void {
  const { progress, limits, subject } = study;
  const phase = 'tracing loss against cost';
  const root = subject.model.states.length;
  const unlimited = searched(study, { ...limits, constraints: Infinity }, progress.begin(phase, study.allow(0.15)));
  const extra = Math.max(1, constraintsUsed(study, unlimited) - root);
  // Denser near the root, where each constraint gains most.
  const steps = Array.from({ length: MAX_TRADE_OFFS }, (_, at) =>
    Math.max(at, Math.round(extra * (at / (MAX_TRADE_OFFS - 1)) ** 2)),
  );
  const budgets = [...new Set(steps.map((step) => root + Math.min(step, extra)))];
  for (const [at, constraints] of budgets.entries()) {
    if (progress.isStopped) return progress.fallShort();
    const part = 0.5 / (budgets.length - at);
    const found = searched(study, { ...limits, constraints }, progress.begin(phase, study.allow(part / 2)));
    const ours = withEvidence(study, withEBounds(study, withLoss(study, found, part / 3), part / 8), part / 8);
    const marginals = closest(study, 'kl', constraints, part / 4);
    const kl = marginals === null ? null : measuredScheme(study, 'kl', marginals, part);
    progress.update({ tradeOffs: [...progress.analysis.tradeOffs, { constraints, ours, union: unionOf(ours), kl }] });
  }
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
  return withEBounds(study, withLoss(study, judgement, share / 2), share / 8);
}
