import { ROUNDING_SHARE, largestMagnitude } from '../lp/tolerances.ts';
import { type Judgement, type RequirementVerdict, tightestTotal } from './result.ts';
import type { SolvedModel } from './solved-model.ts';

export function verdictOn(solved: SolvedModel, judgement: Judgement, maxLoss: number): RequirementVerdict {
  const { totals, loss, worst } = judgement;
  const bound = totals.guaranteed ? tightestTotal(totals) : null;
  const verdict = { bound, witness: null, neededBudget: null };
  if (isMet(solved, judgement, maxLoss)) return { ...verdict, verdict: 'met' };

  // A sampled loss shows nothing for certain, so only an enumerated one is a witness.
  const witnesses = [...(loss?.exact ? [{ loss: loss.loss, belief: null }] : []), ...(worst === null ? [] : [worst])];
  const witness = witnesses.find((found) => found.loss > maxLoss + noise(solved) + totals.residualTerm);
  return witness === undefined ? { ...verdict, verdict: 'unproven' } : { ...verdict, verdict: 'violated', witness };
}

/** A lossless agent acts as the exact one does, so a converged residual is not held against it. */
export function isMet(solved: SolvedModel, { totals, lossless }: Judgement, maxLoss: number): boolean {
  const bound = lossless && solved.solution.complete ? 0 : tightestTotal(totals);
  return totals.guaranteed && bound <= maxLoss + noise(solved);
}

function noise({ subject }: SolvedModel): number {
  const { sets } = subject.valueFunction.stages.at(-1)!;
  return 100 * ROUNDING_SHARE * largestMagnitude(sets.flatMap(({ vectors }) => vectors.map(({ values }) => values)));
}
