// The recommendation beside the declared schemes, once all their losses are measured. The search never reads
// those schemes, so that editing one does not repeat it.

import { hiddenVariables, type Model } from '../../model/model.ts';
import { negligibleLoss } from '../../model/precision.ts';
import { isWithin } from '../../schemes/lattice.ts';
import { projectionOf, restrictedTo } from '../../schemes/marginals.ts';
import { costOf, type Scheme } from '../../search/start/ledger.ts';
import { type Measured, reviewed } from '../../search/start/review.ts';
import { isSameData } from '../../support/same-data.ts';
import { unionOf } from '../judgement.ts';
import { allowedLoss, RECOMMENDED } from '../question.ts';
import type { Judgement } from '../result.ts';
import type { Step } from '../step.ts';

interface Entrant extends Measured {
  readonly judgement: Judgement;
  readonly scheme: Scheme;
}

/** Null for a scheme that cannot be recommended, or whose loss is not known. */
function entrantOf(model: Model, judgement: Judgement | null): Entrant | null {
  if (!judgement?.loss || judgement.approximation?.kind !== 'projection') return null;
  const scheme = restrictedTo(judgement.approximation.marginals, hiddenVariables(model));
  return { judgement, scheme, measured: judgement.loss, ...costOf(model, scheme) };
}

export const review: Step = {
  name: 'the review of the recommendation',
  conclude(solved) {
    const { problem, options, solution, limits, findings } = solved;
    const { model } = problem;
    const advised = entrantOf(model, findings.recommended);
    if (advised === null) return {};
    const isRival = ({ scheme, measured }: Entrant): boolean =>
      isWithin(scheme, model.states.length, limits) &&
      measured.baseline === advised.measured.baseline &&
      !isSameData(scheme, advised.scheme);
    const declared = findings.declared.flatMap((judgement) => entrantOf(model, judgement) ?? []).filter(isRival);
    const others = [...new Map(declared.map((one) => [one.scheme.join(';'), one])).values()];
    const margins = { allowed: allowedLoss(solved), negligible: negligibleLoss(model, solution.value!) };
    const { choice, isUncertain } = reviewed(advised, others, margins);

    const recommendation = findings.recommendation!;
    if (choice === advised) {
      // Where the scheme that keeps nothing was measured too, its figures speak in place of the search's.
      const wasUncertain = recommendation.isUncertain && !others.some(({ scheme }) => scheme.length === 0);
      return { recommendation: { ...recommendation, isUncertain: isUncertain || wasUncertain } };
    }
    const chosen = { ...choice.judgement, approximation: projectionOf(choice.scheme) };
    const { found, objective } = findings;
    // The agent that is exported keeps the search's choice, which must not stay behind the recommendation.
    const losesNoMore = choice.measured.loss <= advised.measured.loss + margins.negligible;
    const follows = (objective === 'start' && losesNoMore) || options.scheme === RECOMMENDED;
    const wasFound = follows && isSameData(found?.approximation, advised.judgement.approximation);
    return {
      recommended: { ...chosen, name: RECOMMENDED },
      recommendation: { ...recommendation, isExact: false, isUncertain, exceedsBudget: false },
      ...(wasFound && { found: { ...chosen, name: found!.name }, union: findings.union && unionOf(chosen) }),
    };
  },
};
