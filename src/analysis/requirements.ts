import { ROUNDING_SHARE, largestMagnitude } from '../lp/tolerances.ts';
import type { SearchLimits } from '../search/worst-case/vector-search.ts';
import { isExpired } from '../support/deadline.ts';
import { constraintsUsed } from './judgement.ts';
import { withEBounds } from './measure-step.ts';
import { type Judgement, type RequirementVerdict, tightestTotal } from './result.ts';
import { searched } from './search-step.ts';
import type { Study } from './study.ts';

/** The widest marginal that is tried in looking for a budget that would do. */
const MAX_SUGGESTED_MARGINAL = 6;

export function verdictOn(study: Study, judgement: Judgement, maxLoss: number): RequirementVerdict {
  const { totals, loss, worst } = judgement;
  const bound = totals.guaranteed ? tightestTotal(totals) : null;
  const verdict = { bound, witness: null, neededBudget: null };
  if (isMet(study, judgement, maxLoss)) return { ...verdict, verdict: 'met' };

  // A sampled loss shows nothing for certain, so only an enumerated one is a witness.
  const witnesses = [...(loss?.exact ? [{ loss: loss.loss, belief: null }] : []), ...(worst === null ? [] : [worst])];
  const witness = witnesses.find((found) => found.loss > maxLoss + noise(study) + totals.residualTerm);
  return witness === undefined ? { ...verdict, verdict: 'unproven' } : { ...verdict, verdict: 'violated', witness };
}

/** A lossless agent acts as the exact one does, so a converged residual is not held against it. */
function isMet(study: Study, { totals, lossless }: Judgement, maxLoss: number): boolean {
  const bound = lossless && study.solution.complete ? 0 : tightestTotal(totals);
  return totals.guaranteed && bound <= maxLoss + noise(study);
}

function noise({ subject }: Study): number {
  const { sets } = subject.valueFunction.stages.at(-1)!;
  return 100 * ROUNDING_SHARE * largestMagnitude(sets.flatMap(({ vectors }) => vectors.map(({ values }) => values)));
}

/** The narrowest marginal, and then the fewest constraints, with which the search meets the requirement. */
export function neededBudget(study: Study, maxLoss: number, share: number): SearchLimits | null {
  const engine = study.progress.begin('seeking a budget that would do', study.allow(share));
  // Running short here costs only a suggestion.
  const trial = { ...study, subject: { ...study.subject, onShortOfTime: undefined } };
  const meeting = (limits: SearchLimits): Judgement | null => {
    if (isExpired(engine.deadline)) return null;
    const found = searched(trial, limits, engine);
    return isMet(study, found, maxLoss) || (maxLoss > 0 && isMet(study, withEBounds(trial, found, share / 8), maxLoss))
      ? found
      : null;
  };

  const variables = study.subject.model.states.length;
  const widest = Math.max(study.limits.marginal, Math.min(variables, MAX_SUGGESTED_MARGINAL));
  for (let marginal = study.limits.marginal; marginal <= widest; marginal++) {
    const found = meeting({ constraints: Infinity, marginal });
    if (found === null) continue;
    // The descent can pass larger schemes than it ends with, so the largest result may not be enough.
    let tooFew = variables - 1;
    let enough = constraintsUsed(study, found);
    while (meeting({ constraints: enough, marginal }) === null) {
      if (isExpired(engine.deadline)) return null;
      tooFew = enough;
      enough += Math.max(1, enough - variables);
    }
    while (enough - tooFew > 1) {
      const constraints = Math.floor((tooFew + enough) / 2);
      if (meeting({ constraints, marginal }) === null) tooFew = constraints;
      else enough = constraints;
    }
    return { constraints: enough, marginal };
  }
  return null;
}
