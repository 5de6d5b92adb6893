import { constraintCount, type SchemeLimits } from '../../schemes/lattice.ts';
import { schemeWidth } from '../../schemes/marginals.ts';
import { adviceFromStart } from '../../search/start/advice.ts';
import type { Engine } from '../../solve/engine.ts';
import { isExpired, shareOf, withinTime } from '../../support/deadline.ts';
import { constraintsUsed, judgementOf } from '../judgement.ts';
import { isMet } from '../requirements.ts';
import type { Judgement } from '../result.ts';
import { withChanges } from '../scheme-step.ts';
import type { SolvedQuestion } from '../solved-question.ts';
import type { Part, Step } from '../step.ts';
import { searchWork } from './advice.ts';
import { eTotals } from './e-bound.ts';
import { searchedVectors } from './search.ts';

/** The widest marginal that is tried. */
const MAX_SUGGESTED_MARGINAL = 6;
/** Of the time that is left, for the E of one trial. Several more trials follow. */
const E_SHARE = 1 / 8;
/** Of the time that is left, for the search under one width of marginal. At most one more follows. */
const MARGINAL_SHARE = 0.6;

/**
 * For each requirement that the search's schemes do not meet, a budget that would do. It is only a suggestion, so it
 * never falls short.
 */
export const neededBudget: Step = {
  name: 'the search for a budget that would do',
  parts: (solved) =>
    solved.problem.requirements.flatMap(({ scheme, maxLoss, fromStart }, at): Part<SchemeLimits | null>[] => {
      const verdict = solved.findings.requirements[at];
      if (scheme !== null || verdict === null || verdict.verdict === 'met') return [];
      if (fromStart ? verdict.verdict !== 'violated' : verdict.bound === null) return [];
      const search = fromStart ? budgetFromStart : leastBudget;
      const { bound, guide } = solved.options;
      return [
        {
          phase: 'seeking a budget that would do',
          key: ['needed budget', maxLoss, fromStart, solved.limits.marginal, bound, guide],
          run: ({ engine, earlier }) => search(solved, maxLoss, engine) ?? earlier ?? null,
          show: (budget, { requirements }) => ({
            requirements: requirements.with(at, { ...verdict, neededBudget: budget }),
          }),
        },
      ];
    }),
};

/** What the cheapest single scheme that is allowed takes, with the narrowest marginal that has one. */
function budgetFromStart(solved: SolvedQuestion, allowed: number, engine: Engine): SchemeLimits | null {
  const { subject, options, limits } = solved;
  for (const marginal of new Set([limits.marginal, Math.max(limits.marginal, MAX_SUGGESTED_MARGINAL)])) {
    const deadline = shareOf(engine.deadline, MARGINAL_SHARE);
    const search = { limits: { constraints: Infinity, marginal }, seed: options.seed ?? 0, allowed };
    const work = searchWork(solved, deadline);
    const { recommended, isAllowed } = adviceFromStart(subject, { ...search, work }, { ...engine, deadline });
    if (!isAllowed) continue;
    const constraints = constraintCount(recommended, subject.model.states.length);
    return { constraints, marginal: Math.max(limits.marginal, schemeWidth(recommended)) };
  }
  return null;
}

/** The narrowest marginal, and then the fewest constraints, with which the search meets the requirement. */
function leastBudget(solved: SolvedQuestion, maxLoss: number, engine: Engine): SchemeLimits | null {
  const meeting = (limits: SchemeLimits): Judgement | null => {
    if (isExpired(engine.deadline)) return null;
    const found = judgementOf(solved, 'search', null, searchedVectors(solved, limits, engine));
    if (isMet(solved, found, maxLoss)) return found;
    const deadline = shareOf(engine.deadline, E_SHARE);
    const totals = maxLoss > 0 ? withinTime(deadline, () => eTotals(solved, found, { ...engine, deadline })) : null;
    return totals !== null && isMet(solved, withChanges(found, { totals }), maxLoss) ? found : null;
  };

  const variables = solved.subject.model.states.length;
  const widest = Math.max(solved.limits.marginal, Math.min(variables, MAX_SUGGESTED_MARGINAL));
  for (let marginal = solved.limits.marginal; marginal <= widest; marginal++) {
    const found = meeting({ constraints: Infinity, marginal });
    if (found === null) continue;
    // The descent can pass larger schemes than it ends with, so the largest result may not be enough.
    let tooFew = variables - 1;
    let enough = constraintsUsed(solved.subject.model, found);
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
