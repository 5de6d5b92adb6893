// The two ways to rate schemes: by their exact loss, where histories can be listed, and by replay everywhere.

import { isFactored, type SolvedModel } from '../../agent/epoch.ts';
import { policyWithStageSchemes } from '../../agent/one-scheme.ts';
import type { Effort } from '../../evaluate/effort.ts';
import { enumeratedLoss } from '../../evaluate/histories/enumerated-loss.ts';
import type { Policy } from '../../model/value-function.ts';
import { workspaceOf } from '../../monitor/inference/workspace.ts';
import { compileUpdate } from '../../monitor/local/local-belief.ts';
import { projectionOf } from '../../schemes/marginals.ts';
import { TooLargeError } from '../../support/errors.ts';
import { oncePer } from '../../support/memo.ts';
import type { Rater, Rating, Scheme } from './ledger.ts';
import { type History, replayed } from './replay.ts';

/** What compiling one action's update under a new scheme costs for each variable. Counted work leaves it out. */
const COMPILING_WORK = 3000;
/** A brief look takes this share of the histories, if that is enough of them to tell anything. */
const BRIEF_SHARE = 1 / 4;
const LEAST_BRIEF_HISTORIES = 3;

/** The scheme of each stage, given the one that is rated. */
export type Staging = (rated: Scheme, stage: number) => Scheme;

export const EVERY_STAGE: Staging = (rated) => rated;

const projection = oncePer(projectionOf);

/** On vectors that are not optimal a scheme can gain by luck, which counts as losing nothing. */
export function exactRating(policy: Policy, effort: Effort): Rating {
  const loss = Math.max(0, enumeratedLoss(policy, undefined, effort));
  return { loss, risk: loss };
}

export function enumerationRater(solved: SolvedModel, staging: Staging): Rater {
  const rate: Rater['rate'] = (scheme, effort) =>
    charged(solved, solved.model.actions.length, effort, () =>
      exactRating(
        policyWithStageSchemes(solved, (stage) => staging(scheme, stage)),
        effort,
      ),
    );
  return { rate, briefly: null };
}

export function replayRater(solved: SolvedModel, histories: readonly History[], staging: Staging): Rater {
  const over = (some: readonly History[]): Rater['rate'] => {
    const actions = new Set(some.flat().map(({ moment }) => moment.decision.action)).size;
    return (scheme, purse) =>
      charged(solved, actions, purse, () => {
        if (isFactored(solved)) compileUpdate(solved.model, scheme, purse.deadline);
        return replayed(solved, some, (stage) => projection(staging(scheme, stage)), purse.check);
      });
  };
  // A factored agent's time goes to compiling a scheme, which a brief look does not save.
  const brief = Math.floor(BRIEF_SHARE * histories.length);
  return {
    rate: over(histories),
    briefly: brief < LEAST_BRIEF_HISTORIES || isFactored(solved) ? null : over(histories.slice(0, brief)),
  };
}

function charged({ model }: SolvedModel, actions: number, effort: Effort, rate: () => Rating): Rating {
  effort.check();
  try {
    return rate();
  } catch (error) {
    if (!(error instanceof TooLargeError) || effort.isUsedUp()) throw error;
    return { loss: Infinity, risk: Infinity };
  } finally {
    workspaceOf(model).work += COMPILING_WORK * actions * model.states.length;
  }
}
