// A result in one short sentence, as a diagnostic has it. Each lists its wordings from the fullest down, and the last
// holds none of the user's names, so that one always fits.

import { canProject } from '../analysis/question.ts';
import { type Analysis, isLossy, type Judgement, tightestTotal } from '../analysis/result.ts';
import type { Model } from '../model/model.ts';
import { isOwnReference, isTooFew, isUnclear, losesNothing, lossBriefly, measuredClause } from './judgement.ts';
import { boundText } from './numbers.ts';
import { droppedAtAll, droppedBriefly, marginalCountText, marginalsBriefly } from './schemes.ts';
import { valueBriefly } from './solution.ts';
import { standingOf } from './standing.ts';
import { advisedScheme, isEnough, isGuess, openingOf } from './verdict.ts';

const LONGEST_SUMMARY = 160;
const DROPPED_NAMED = 1;

export function firstThatFits(...wordings: readonly string[]): string {
  return wordings.find(({ length }) => length <= LONGEST_SUMMARY) ?? wordings.at(-1)!;
}

/** `Optimal value 12.1; start with Stamp; keep {F3, F4}, which loses nothing from this start.` */
export function modelSummary(model: Model, analysis: Analysis): string {
  const { solution, status, notes } = analysis;
  const { label, sentence } = standingOf(analysis);
  if (solution === null) {
    const cause =
      status === 'failed' || status === 'tooLarge' ? notes.at(-1)?.split(/(?<=\.) (?=[A-Z])/)[0] : undefined;
    return firstThatFits(cause ?? (sentence || 'Not solved.'), sentence);
  }
  const ending = status === 'done' ? '.' : `; ${label}.`;
  const action = solution.value === null ? null : openingOf(model, solution)?.action;
  // The scheme that follows may be another than the one that this value was measured with.
  const isOthers = advisedScheme(model, analysis)?.judgement.earnings ?? analysis.found?.earnings;
  const value = valueBriefly(model, solution) + (isOthers ? " with the solver's own scheme" : '');
  const start = action && `start with ${action}`;
  const [named, counting] = solution.value === null ? [] : keepClauses(model, analysis);
  const wordings = [[value, start, named], [value, named], [value, start, counting], [value, counting], [value]];
  return firstThatFits(...wordings.map((clauses) => clauses.filter(Boolean).join('; ') + ending));
}

/** With the marginals named, and with them only counted. */
function keepClauses(model: Model, analysis: Analysis): string[] {
  const advised = advisedScheme(model, analysis);
  if (advised === null) return canProject({ model }) ? [] : ['there is no correlation to drop'];
  const { judgement, isGiven } = advised;
  const guess = !isGiven && isGuess(analysis) ? 'as a first guess, ' : '';
  const outcome = outcomeClause(judgement, !isGiven && isEnough(analysis));
  return keptWordings(model, judgement).map((what) => `${guess}keep ${what}${outcome}`);
}

function keptWordings(model: Model, { approximation }: Judgement): [named: string, counting: string] {
  if (approximation?.kind !== 'projection') return ['the given scheme', 'the given scheme'];
  const { marginals } = approximation;
  if (marginals.length === 0) return ['no correlation', 'no correlation'];
  return [marginalsBriefly(model, marginals), `${marginalCountText(marginals)} of variables`];
}

/** Empty where the measurement tells nothing. */
function outcomeClause({ lossless, loss }: Judgement, isEnoughFromStart: boolean): string {
  if (lossless) return ', which loses nothing';
  if (isEnoughFromStart || losesNothing(loss)) return ', which loses nothing from this start';
  if (loss === null || isOwnReference(loss) || isTooFew(loss)) return '';
  return isUnclear(loss) ? `; ${measuredClause(loss)}` : `; measured loss ${lossBriefly(loss)}`;
}

/** `Closest is lossy: it drops {F3, F4}, has a measured loss of 1, and loses at most 1.25 from any start.` */
export function schemeSummary(model: Model, judgement: Judgement): string {
  const { name, totals, lossless, hasAllStages } = judgement;
  const naming = (rest: string): string[] => [name + rest, `This scheme${rest}`];
  if (!hasAllStages) return firstThatFits(...naming(' has no verdict, since the model is not solved.'));
  if (lossless) {
    const error =
      totals.residualTerm > 0 ? `, apart from the solver's own error of ${boundText(totals.residualTerm, 2)}` : '';
    const reason = totals.guaranteed ? `it loses nothing from any start${error}` : 'it keeps all that can matter';
    return firstThatFits(...naming(` is lossless: ${reason}.`));
  }
  const lead = totals.guaranteed ? (isLossy(judgement) ? ' is lossy: it' : ' may lose: it') : '';
  const marginals = droppedAtAll(judgement);
  const drops = marginals.length === 0 ? [] : [`drops ${droppedBriefly(model, marginals, DROPPED_NAMED)}`];
  const losses = lossClauses(judgement);
  const restOf = (clauses: readonly string[]): string =>
    `${lead} ${clauses.length > 1 ? `${clauses.slice(0, -1).join(', ')}, and ` : ''}${clauses.at(-1)}.`;
  return firstThatFits(
    name + restOf([...drops, ...losses]),
    ...naming(restOf(losses)),
    `This scheme${restOf([losses[0]])}`,
  );
}

function lossClauses({ totals, isTotalTelling, loss }: Judgement): string[] {
  const total = boundText(tightestTotal(totals));
  const worst = totals.guaranteed ? `loses at most ${total} from any start` : `has a worst-case estimate of ${total}`;
  const measured =
    loss === null
      ? []
      : isOwnReference(loss)
        ? ['has no better agent to be measured against']
        : [losesNothing(loss) ? 'loses nothing from this start' : `has ${measuredClause(loss)}`];
  const clauses = [...measured, ...(isTotalTelling ? [worst] : [])];
  return clauses.length > 0 ? clauses : ['has no measured loss yet'];
}
