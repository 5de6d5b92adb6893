// The search from the model's own start, the schemes that come of it, and the recommendation.

import { judgeApproximation } from '../../bounds/judge.ts';
import { isWithin, type SchemeLimits } from '../../schemes/lattice.ts';
import { correlations, projectionOf } from '../../schemes/marginals.ts';
import { type Advice, adviceFromStart } from '../../search/start/advice.ts';
import type { Engine } from '../../solve/engine.ts';
import { type Deadline, secondsLeft } from '../../support/deadline.ts';
import { isSameData } from '../../support/same-data.ts';
import { judgementOf, tighterVectors, unionOf } from '../judgement.ts';
import { allowedLoss, RECOMMENDED } from '../question.ts';
import type { Judgement } from '../result.ts';
import type { Place } from '../scheme-step.ts';
import type { SolvedQuestion } from '../solved-question.ts';
import { type Part, type Step, watched } from '../step.ts';
import { boundingPart } from './bounds.ts';

/**
 * The work of a search, by the seconds that it may take. The steps are wide, so that the advice does not change with
 * every small difference of timing.
 */
const WORK_BY_SECONDS = [
  { seconds: 80, work: 1e10 },
  { seconds: 20, work: 2.4e9 },
  { seconds: 5, work: 6e8 },
  { seconds: 1.2, work: 2e8 },
];
const LEAST_WORK = 5e7;
/** Each phase of a search has its own share of the time, so one may have run out unless this much of it is left. */
const UNHURRIED_SHARE = 0.6;
/** A job without a time limit gives the search this, and so always the same work. */
export const SEARCH_SECONDS = 18;

export function searchWork({ options }: SolvedQuestion, deadline: Deadline): number {
  if (options.quick) return LEAST_WORK;
  return WORK_BY_SECONDS.find(({ seconds }) => secondsLeft(deadline) >= seconds)?.work ?? LEAST_WORK;
}

/** Whether the search's schemes are to come from this search, given what the one for the worst case has found. */
function servesStart({ findings }: SolvedQuestion): boolean {
  return !findings.worstCase?.stands;
}

/** With the work that was spent on it in full, which is 0 if the time may have cut that short. */
type WorkedAdvice = Advice & { readonly work: number };

export function advicePart(solved: SolvedQuestion, limits: SchemeLimits, phase: string): Part<WorkedAdvice> {
  const { subject, options, findings } = solved;
  const worstCase = findings.worstCase?.found;
  const allowed = allowedLoss(solved) ?? undefined;
  const byVector = (isSameData(limits, solved.limits) && worstCase?.vectors) || null;
  const varying = servesStart(solved) ? { byVector } : undefined;
  const search = (work: number, earlier: Advice | undefined, engine: Engine): WorkedAdvice => {
    const seconds = secondsLeft(engine.deadline);
    const seeds = [...(worstCase ? [correlations(unionOf(worstCase))] : []), ...(earlier ? [earlier.best] : [])];
    const advice = adviceFromStart(subject, { limits, seed: options.seed ?? 0, work, seeds, allowed, varying }, engine);
    return { ...advice, work: secondsLeft(engine.deadline) > UNHURRIED_SHARE * seconds ? work : 0 };
  };
  return {
    phase,
    key: ['search from the start', limits, allowed, varying !== undefined, options.quick],
    basis: worstCase?.vectors,
    run({ engine, earlier, mayImprove, fallShort }) {
      const work = searchWork(solved, engine.deadline);
      const isRepeat = earlier !== undefined && earlier.work >= work && earlier.basis !== 'none' && byVector === null;
      const latest = isRepeat ? earlier : search(work, earlier, engine);
      const advice = latest.basis === 'none' ? (earlier ?? latest) : latest;
      if (advice.basis === 'none') fallShort();
      else if (!advice.isSettled) mayImprove();
      return advice;
    },
    show: (advice, { advised }) => ({ advised: [...advised, { limits, advice }] }),
  };
}

/** Null until its `advicePart` has a result. */
export function adviceIn({ findings }: SolvedQuestion, limits: SchemeLimits): Advice | null {
  return findings.advised.find((one) => isSameData(one.limits, limits))?.advice ?? null;
}

/** Bounds the schemes that lose least from the start. One scheme for all shares its figures with any that is equal. */
export function advisedSchemesPart(
  solved: SolvedQuestion,
  { best, varied }: Advice,
  put: Place['put'],
): Part<Judgement> {
  const name = 'search';
  const phase = "bounding the search's schemes";
  if (varied === 'byVector' && solved.findings.worstCase !== null) {
    const { found } = solved.findings.worstCase;
    return { phase, key: ['schemes by vector', found.vectors], run: () => found, show: put };
  }
  if (varied === null || varied === 'byVector')
    return { ...boundingPart(solved, { name, approximation: projectionOf(best) }, put), phase };
  return {
    phase,
    key: ['bounds by stage', varied],
    run(turn) {
      const found = judgeApproximation(watched(solved, turn).subject, varied.map(projectionOf), turn.engine);
      return judgementOf(solved, name, null, tighterVectors(turn.earlier?.vectors, found));
    },
    show: put,
  };
}

export const startSearch: Step = {
  name: "the search from the model's start",
  isEssential: true,
  feedsLaterSteps: true,
  secondsWithoutLimit: SEARCH_SECONDS,
  parts(solved) {
    const { limits, solution } = solved;
    if (solution.value === null) return [];
    const phase = "searching from the model's start";
    const wider = needsWiderScheme(solved) ? [advicePart(solved, { ...limits, constraints: Infinity }, phase)] : [];
    return [advicePart(solved, limits, phase), ...wider];
  },
};

/** Schemes for each vector can meet a requirement within a budget under which no single scheme does. */
function needsWiderScheme(solved: SolvedQuestion): boolean {
  const { limits, findings } = solved;
  return allowedLoss(solved) !== null && limits.constraints < Infinity && findings.found?.lossless === true;
}

function recommendationIn(solved: SolvedQuestion): Advice | null {
  const within = adviceIn(solved, solved.limits);
  const wider = adviceIn(solved, { ...solved.limits, constraints: Infinity });
  return within?.isAllowed === false && wider?.isAllowed ? wider : within;
}

/** The search's schemes where they serve the start, and the recommended scheme. */
export const advisedSchemes: Step = {
  name: 'the bounds of the schemes found',
  isEssential: true,
  parts(solved) {
    const { problem, options, limits } = solved;
    const parts: Part<Judgement>[] = [];
    const advice = adviceIn(solved, limits);
    const isAskedFor = options.scheme === RECOMMENDED;
    if (advice !== null && servesStart(solved) && !isAskedFor)
      parts.push(advisedSchemesPart(solved, advice, (found) => ({ found, union: unionOf(found), objective: 'start' })));

    const chosen = recommendationIn(solved);
    if (chosen === null) return parts;
    const { recommended: scheme } = chosen;
    const recommendation = {
      isExact: chosen.basis === 'structure' && isSameData(scheme, chosen.best),
      isDefault: chosen.basis === 'none',
      isUncertain: chosen.isUncertain,
      exceedsBudget: !isWithin(scheme, problem.model.states.length, limits),
    };
    const put: Place['put'] = (recommended) => ({
      recommended,
      recommendation,
      ...(isAskedFor && { found: recommended, union: null, objective: null }),
    });
    return [...parts, boundingPart(solved, { name: RECOMMENDED, approximation: projectionOf(scheme) }, put)];
  },
};
