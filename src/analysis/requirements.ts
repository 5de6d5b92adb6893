import { equalityTolerance, negligibleLoss, valueError } from '../model/precision.ts';
import type { Requirement } from '../model/problem.ts';
import { type Judgement, type RequirementVerdict, tightestTotal } from './result.ts';
import type { SolvedQuestion } from './solved-question.ts';

/** A figure this close to a limit differs from it beyond the printed digits. */
export const LIMIT_SHARE = 1e-7;

/** What a requirement is about. Null until that is judged, and for one on the search where a scheme was given. */
export function judgementFor({ options, findings }: SolvedQuestion, { scheme }: Requirement): Judgement | null {
  if (scheme !== null) return findings.declared[scheme];
  return options.scheme === undefined ? findings.found : null;
}

export function verdictOn(solved: SolvedQuestion, judgement: Judgement, maxLoss: number): RequirementVerdict {
  const { totals, loss, worst } = judgement;
  const bound = totals.guaranteed ? tightestTotal(totals) : null;
  const verdict = { bound, witness: null, measured: null, neededBudget: null };
  if (isMet(solved, judgement, maxLoss)) return { ...verdict, verdict: 'met' };

  // A sampled loss shows nothing for certain, so only an enumerated one is a witness.
  const limit = withTolerance(solved, maxLoss);
  if (loss?.exact && loss.loss > limit + valueError(solved.subject.valueFunction)) {
    return { ...verdict, verdict: 'violated', witness: { loss: loss.loss, belief: null } };
  }
  if (worst !== null && worst.loss > limit + totals.residualTerm)
    return { ...verdict, verdict: 'violated', witness: worst };
  return { ...verdict, verdict: 'unproven' };
}

/** What holds for every initial belief holds for the model's own. Otherwise the measured loss decides. */
export function verdictFromStart(solved: SolvedQuestion, judgement: Judgement, maxLoss: number): RequirementVerdict {
  const { loss: measured } = judgement;
  const verdict = { bound: null, witness: null, measured, neededBudget: null };
  if (isMet(solved, judgement, maxLoss)) return { ...verdictOn(solved, judgement, maxLoss), measured: null };
  if (measured === null) return { ...verdict, verdict: 'unproven' };
  const limit = withTolerance(solved, maxLoss);
  // A monitor that is its own reference loses nothing against itself, which shows nothing.
  if (measured.exact && measured.baseline === 'referenceAgent') return { ...verdict, verdict: 'unproven' };
  if (measured.atMost + baselineError(solved) <= limit) return { ...verdict, verdict: 'met' };
  return { ...verdict, verdict: measured.interval[0] > limit ? 'violated' : 'unproven' };
}

/** What the exact agent of a coarse solution can itself lose, which a loss that is measured against it leaves out. */
function baselineError({ subject: { model, valueFunction }, solution }: SolvedQuestion): number {
  const error = valueError(valueFunction);
  return error <= negligibleLoss(model, solution.value!) ? 0 : 2 * error;
}

/** A scheme is lossless only if the solver's own error does not show, so that is not held against it. */
export function isMet(solved: SolvedQuestion, { totals, lossless }: Judgement, maxLoss: number): boolean {
  return totals.guaranteed && (lossless ? 0 : tightestTotal(totals)) <= withTolerance(solved, maxLoss);
}

function withTolerance({ subject }: SolvedQuestion, maxLoss: number): number {
  return maxLoss + LIMIT_SHARE * Math.abs(maxLoss) + equalityTolerance(subject.model, Infinity);
}
