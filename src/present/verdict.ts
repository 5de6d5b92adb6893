// The lines that every view opens with: what the best policy is worth, what to do first, which correlations to keep,
// and what that loses.

import { openingsOf } from '../agent/first-action.ts';
import { canProject } from '../analysis/question.ts';
import { type Analysis, type Judgement, type Solution, tightestTotal } from '../analysis/result.ts';
import type { Approximation } from '../model/approximation.ts';
import { hiddenStateCount, type Model, visibleVariables } from '../model/model.ts';
import { projectionOf } from '../schemes/marginals.ts';
import { storedNumbers } from '../schemes/stored-numbers.ts';
import { FpomdpError } from '../support/errors.ts';
import { oncePer } from '../support/memo.ts';
import { counted, countText, excerpt, listed } from '../support/words.ts';
import { foundIsRecommended, OBJECTIVES } from './advice.ts';
import { actionText } from './conditions.ts';
import { isOwnReference, losesNothing, measuredText } from './judgement.ts';
import { sentences } from './lists.ts';
import { boundText, isWide, lowerBoundText } from './numbers.ts';
import { approximationBriefly, keptByStageText } from './schemes.ts';
import { bracketDigits, earningsText, valueFigure, valueText } from './solution.ts';

/** It reads `lead: rest`. A view may stress the lead. */
export interface VerdictLine {
  readonly lead: string;
  readonly rest: string;
}

/** What is not known yet is left out, so there are no lines without a solution. */
export function verdictOf(model: Model, analysis: Analysis): VerdictLine[] {
  const { solution } = analysis;
  if (solution === null) return [];
  const worth = givenWorth(model, analysis) ?? {
    lead: valueText(model, solution),
    rest: worthText(model, solution, analysis.found),
  };
  if (solution.value === null) return [worth];
  const opening = openingOf(model, solution);
  return [worth, ...(opening ? [{ lead: 'First action', rest: opening.text }] : []), ...schemeLines(model, analysis)];
}

export function verdictSentences(model: Model, analysis: Analysis): string[] {
  return verdictOf(model, analysis).map(({ lead, rest }) => `${lead}: ${rest}`);
}

/** An exported policy has the search's schemes, so the verdict says where those are not the recommended one. */
export function exportSentences(model: Model, analysis: Analysis): string[] {
  const { found, objective, recommended } = analysis;
  const verdict = verdictSentences(model, {
    ...analysis,
    found: found && unbounded(found),
    recommended: recommended && unbounded(recommended),
  });
  if (found === null || objective === null || !canProject({ model }) || foundIsRecommended(analysis)) return verdict;
  const kept = keptByStageText(model, found);
  const instead =
    recommended === null ? '' : ' For the recommended scheme instead, run "fpomdp export" with --scheme recommended.';
  return [
    ...verdict,
    `The file has the search's schemes, chosen for ${OBJECTIVES[objective]}. They keep ${kept}.`,
    `What they lose: ${lostText(unbounded(found), false)}${instead}`,
  ];
}

/** An export stops before any bound is tightened, so its figure would be at odds with that of an analysis. */
function unbounded(judgement: Judgement): Judgement {
  return { ...judgement, isTotalTelling: false };
}

function totalName({ discount, objective }: Model): string {
  return `total ${discount < 1 ? 'discounted ' : ''}${objective}`;
}

function givenWorth(model: Model, { solution, givenEarnings: measured }: Analysis): VerdictLine | null {
  if (!measured) return null;
  return {
    lead: `Measured ${earningsText(model, measured.value, measured.valueInterval)}`,
    rest: `the mean ${totalName(model)} of the given policy, in simulated runs. Its file states ${valueFigure(model, solution!)}.`,
  };
}

function worthText(model: Model, solution: Solution, found: Judgement | null): string {
  const { value, valueInterval, upper, valueFunction } = solution;
  if (value === null) return 'the first stages are missing, so there is no policy yet.';
  const total = totalName(model);
  if (valueInterval === undefined) {
    if (upper === null && valueFunction.origin !== 'exact') return `the ${total} that it claims, without proof.`;
    return sentences(
      `the ${total} that the best policy can expect.`,
      upper !== null && foundPolicyText(model, value, upper),
    );
  }
  const chosen = found?.earnings && earningsText(model, found.earnings.value, found.earnings.valueInterval);
  const under = chosen ? ` That is with the solver's own scheme; with the chosen one it has ${chosen}.` : '';
  return `the mean ${total} of the best policy found, in simulated runs.${under}`;
}

/** Which end of a bracket is the policy that the user gets. */
function foundPolicyText(model: Model, value: number, upper: number): string {
  if (!isWide(value, upper)) return '';
  const digits = bracketDigits(value, upper);
  const worth =
    model.objective === 'cost'
      ? `costs at most ${boundText(-value, digits)}`
      : `earns at least ${lowerBoundText(value, digits)}`;
  return `The policy found so far ${worth}.`;
}

interface Opening {
  readonly text: string;
  /** The action's name, if it is the same however the run starts. */
  readonly action: string | null;
}

const openings = oncePer((model: Model) =>
  oncePer((valueFunction: Solution['valueFunction']): Opening | null => {
    try {
      const { choices, isSampled } = openingsOf({ model, valueFunction });
      const names = choices[0].map((action) => excerpt(actionText(model, action)));
      const tie = valueFunction.origin === 'exact' ? 'which are equally good' : 'which this policy does not tell apart';
      const best = names.length > 1 ? `${listed(names, 'or')}, ${tie}` : names[0];
      if (choices.length > 1)
        return { action: null, text: `it depends on what is seen at the start. Most often ${best}.` };
      return isSampled
        ? { action: null, text: `${best}, in every sampled start.` }
        : { action: names[0], text: `${best}.` };
    } catch (error) {
      if (error instanceof FpomdpError) return null;
      throw error;
    }
  }),
);

/** Null where the initial belief is too large to hold. The solution must reach it. */
export function openingOf(model: Model, { valueFunction }: Solution): Opening | null {
  return openings(model)(valueFunction);
}

/** The scheme that the verdict is about: one that was given in place of the search, or else the recommended one. */
export function advisedScheme(model: Model, analysis: Analysis): { judgement: Judgement; isGiven: boolean } | null {
  const { found, objective, recommended } = analysis;
  if (found !== null && objective === null) return { judgement: found, isGiven: recommended === null };
  return recommended !== null && canProject({ model }) ? { judgement: recommended, isGiven: false } : null;
}

const KEEP = 'Correlations to keep';
const OVER_BUDGET =
  "To keep all this at once is over the budget. The search's schemes stay within it by keeping less at a time.";
const UNFINISHED = 'This is a first guess, since the search did not finish.';
const UNCERTAIN = 'This is a first guess: the runs were too few to show that this is better than other schemes.';
const SOLVERS_CHOICE = "This is the solver's own choice, and its loss has not been measured.";

function schemeLines(model: Model, analysis: Analysis): VerdictLine[] {
  const advised = advisedScheme(model, analysis);
  if (advised === null) {
    const { scheme } = analysis.solution!.valueFunction;
    if (!canProject({ model })) return [{ lead: KEEP, rest: nothingToDropText(model) }];
    return scheme
      ? [{ lead: KEEP, rest: `${schemeSentences(model, projectionOf(scheme), 'none')} ${SOLVERS_CHOICE}` }]
      : [];
  }
  const { judgement, isGiven } = advised;
  const reservations = isGiven ? [] : reservationsOf(analysis);
  return [
    {
      lead: isGiven ? 'Given scheme' : KEEP,
      rest: [
        schemeSentences(model, judgement.approximation!, isGiven ? '{}, which keeps no correlation' : 'none'),
        ...reservations,
      ].join(' '),
    },
    { lead: 'What that loses', rest: lostText(judgement, !isGiven && isEnough(analysis)) },
  ];
}

function nothingToDropText({ states }: Model): string {
  const hidden = states.find(({ visible }) => !visible);
  const reason = hidden ? `${excerpt(hidden.name)} is the only hidden variable` : 'the agent sees every variable';
  return `there are none, since ${reason}.`;
}

function schemeSentences(model: Model, approximation: Approximation, empty: string): string {
  if (approximation.kind !== 'projection') return `${approximationBriefly(model, approximation)}.`;
  const stored = storedNumbers(model, approximation.marginals);
  const whole = hiddenStateCount(model);
  const reason = visibleVariables(model).length > 0 ? ' for the hidden variables' : '';
  const size = `The belief then takes ${counted(stored, 'number')}${stored < whole ? ` instead of ${countText(whole)}${reason}` : ''}.`;
  return `${approximation.marginals.length === 0 ? empty : approximationBriefly(model, approximation)}. ${size}`;
}

/** Whether the recommended scheme is known to lose nothing from the model's start. */
export function isEnough({ recommended, recommendation }: Analysis): boolean {
  const { loss } = recommended!;
  return loss === null || isOwnReference(loss) ? recommendation!.isExact : losesNothing(loss);
}

function reservationsOf(analysis: Analysis): string[] {
  const { exceedsBudget, isDefault } = analysis.recommendation!;
  return [...(exceedsBudget ? [OVER_BUDGET] : []), ...(isGuess(analysis) ? [isDefault ? UNFINISHED : UNCERTAIN] : [])];
}

/** Whether the recommendation lacks the evidence that it is the one to take. */
export function isGuess(analysis: Analysis): boolean {
  const { isDefault, isUncertain } = analysis.recommendation!;
  return (isDefault || isUncertain) && !analysis.recommended!.lossless && !isEnough(analysis);
}

function lostText({ totals, lossless, loss, isTotalTelling }: Judgement, isProvedEnough: boolean): string {
  if (lossless) return totals.guaranteed ? 'nothing, from any start.' : 'nothing, since it keeps all that can matter.';
  const fromStart =
    isProvedEnough || losesNothing(loss)
      ? "nothing from this model's start."
      : loss === null
        ? 'that has not been measured yet.'
        : `${measuredText(loss)}.`;
  if (!isTotalTelling) return fromStart;
  const total = boundText(tightestTotal(totals));
  return totals.guaranteed
    ? `${fromStart} From any start, a bound proves that it loses at most ${total}.`
    : `${fromStart} For the worst start there is only an estimate, ${total}.`;
}
