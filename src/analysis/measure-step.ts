// What fills a judgement in after its switch sets. Each is a step that the analysis can do without.

import { eBounds } from '../bounds/e-bound.ts';
import { switchWitnesses } from '../bounds/evidence.ts';
import type { Policy } from '../model/value-function.ts';
import { monitoringCost } from '../evaluate/monitoring-cost.ts';
import { distances } from '../evaluate/distances.ts';
import { measureLoss } from '../evaluate/measure-loss.ts';
import { findSwitchExample } from '../evaluate/switch-example.ts';
import { findWorstBelief } from '../evaluate/worst-belief.ts';
import { ImpossibleObservationError } from '../monitor/percept.ts';
import { losslessExtension } from '../search/worst-case/repair.ts';
import { isExpired } from '../support/deadline.ts';
import type { Judgement } from './result.ts';
import type { Study } from './study.ts';

/** `share` is the part of the time left that the step may take. */
export type Measure = (study: Study, judgement: Judgement, share: number) => Judgement;

function policyOf({ subject }: Study, { vectors }: Judgement): Policy {
  return { model: subject.model, valueFunction: subject.valueFunction, plans: vectors };
}

export const withLoss: Measure = (study, judgement, share) => {
  const { progress, options } = study;
  const policy = policyOf(study, judgement);
  const cost = progress.attempt('the cost of monitoring', study.allow(share), () => monitoringCost(policy));
  const loss = unlessLost(study, judgement, () =>
    progress.attempt('measuring the loss', study.allow(share), (engine) =>
      measureLoss(policy, { seed: options.seed, runs: options.runs }, engine),
    ),
  );
  return { ...judgement, cost, loss };
};

export const withEBounds: Measure = (study, judgement, share) => {
  const { subject, dynamics, progress } = study;
  if (dynamics === null) return judgement;
  const bounds = progress.attempt('building Alt sets', study.allow(share), (engine) => {
    const found = eBounds(subject, dynamics, judgement.vectors, engine);
    if (found?.merged !== false && isExpired(engine.deadline)) progress.fallShort();
    return found;
  });
  if (bounds === null) return judgement;
  const { residualTerm } = judgement.totals;
  const totals = { e: bounds.e + residualTerm, eRegion: bounds.eRegion + residualTerm, merged: bounds.merged };
  return { ...judgement, totals: { ...judgement.totals, ...totals } };
};

/** The worst initial belief that can be found, and one belief at which a decision really changes. */
export const withEvidence: Measure = (study, judgement, share) => {
  if (judgement.lossless) return judgement;
  const { subject, progress, options } = study;
  const policy = policyOf(study, judgement);
  const phase = 'seeking the worst belief';
  const witnesses =
    progress.attempt(phase, study.allow(share / 4), (engine) => switchWitnesses(subject, judgement.vectors, engine)) ??
    [];
  const starts = witnesses.map(({ belief }) => belief);
  const example = progress.attempt(
    phase,
    study.allow(share / 4),
    ({ deadline }) => findSwitchExample(policy, witnesses, { seed: options.seed }, deadline) ?? 'none',
  );
  const worst = unlessLost(study, judgement, () =>
    progress.attempt(phase, study.allow(share / 2), ({ deadline }) =>
      findWorstBelief(policy, starts, { seed: options.seed }, deadline),
    ),
  );
  return { ...judgement, example, worst };
};

export const withRepair: Measure = (study, judgement, share) => {
  const { approximation, lossless, vectors } = judgement;
  if (lossless || approximation?.kind !== 'projection') return judgement;
  const repair = study.progress.attempt('seeking a lossless scheme', study.allow(share), (engine) =>
    losslessExtension(study.subject, approximation.marginals, vectors, engine),
  );
  return { ...judgement, repair };
};

export const withDistances: Measure = (study, judgement, share) => ({
  ...judgement,
  distances: study.progress.attempt('measuring distances', study.allow(share), ({ deadline }) =>
    distances(policyOf(study, judgement), { seed: study.options.seed }, deadline),
  ),
});

/** A linear map may rule out a state that then occurs, which leaves its agent with no belief at all. */
function unlessLost<Result>({ progress }: Study, { name }: Judgement, measure: () => Result): Result | null {
  try {
    return measure();
  } catch (error) {
    if (!(error instanceof ImpossibleObservationError)) throw error;
    progress.note(`The loss of ${name} was not measured: its agent can meet an observation that it holds impossible.`);
    return null;
  }
}
