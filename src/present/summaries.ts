// The sentences that every view leads with.

import { type Analysis, isLossy, type Judgement, type RequirementVerdict, tightestTotal } from '../analysis/result.ts';
import { canProject } from '../analysis/question.ts';
import type { Model } from '../model/model.ts';
import type { Problem, Requirement } from '../model/problem.ts';
import { foundIsRecommended, OBJECTIVES, recommendationLines } from './advice.ts';
import { beliefText } from './conditions.ts';
import { droppedText, lossText, tightestName, verdictText } from './judgement.ts';
import { boundText, numberText } from './numbers.ts';
import { keptByStage, marginalsByStageText } from './schemes.ts';
import { earningsText, valueText } from './solution.ts';

/** `Keep {F3, F4} with 1 to 3 stages to go, {FM, F3} with 4, nothing with 5 to 7`. */
function keepText(model: Model, found: Judgement): string {
  const kept = keptByStage(found);
  if (kept.some((marginals) => marginals.length > 0)) return `Keep ${marginalsByStageText(model, kept, 'nothing')}`;
  return found.lossless ? 'No correlation needs to be kept' : 'Keep no correlation';
}

/** The recommendation, the value, and what the search's schemes can lose. It leaves out the notes and the status. */
export function modelSummary(model: Model, analysis: Analysis): string {
  const { solution, found, objective } = analysis;
  if (solution === null) return 'Not solved.';
  const value = `${agentValueText(model, analysis)}.`;
  if (found !== null && objective === null) return `${value} ${schemeSummary(model, found)}`;
  if (!canProject({ model })) return value;
  return [...recommendationLines(model, analysis), value, searchSummary(model, analysis)].filter(Boolean).join(' ');
}

/** The value, and for a factored agent that of the scheme which it is given, if that is not the solver's own. */
export function agentValueText(model: Model, { solution, found }: Analysis): string {
  const own = valueText(model, solution!);
  if (found?.earnings === undefined) return own;
  const { value, valueInterval } = found.earnings;
  return `${own} with the solver's own scheme, and ${earningsText(model, value, valueInterval)} with the chosen one`;
}

function searchSummary(model: Model, analysis: Analysis): string {
  const { found, objective } = analysis;
  if (found === null || objective === null || !found.hasAllStages) return '';
  const { totals, lossless, loss } = found;
  const bound = `${boundText(tightestTotal(totals), lossless ? 2 : undefined)} (${lossless ? 'lossless' : tightestName(totals)})`;
  if (foundIsRecommended(analysis)) return totals.guaranteed ? `Total bound ${bound} from any start.` : '';
  const purpose = `That is chosen for ${OBJECTIVES[objective]}.`;
  if (!totals.guaranteed) return `${keepText(model, found)}: ${verdictText(found)}. ${purpose}`;
  const measured = loss === null || lossless ? '' : `; measured loss ${lossText(loss)}`;
  return `Total bound ${bound}${measured}. ${keepText(model, found)}. ${purpose}`;
}

export function schemeSummary(model: Model, judgement: Judgement): string {
  const { name, lossless, totals } = judgement;
  if (lossless && totals.guaranteed) {
    const residual =
      totals.residualTerm > 0 ? `, apart from the solver's own error of ${boundText(totals.residualTerm, 2)}` : '';
    return `${name} is lossless: its bound is 0${residual}.`;
  }
  const dropped = judgement.hasAllStages ? droppedText(model, judgement) : '';
  const lead = totals.guaranteed
    ? `${name} ${isLossy(judgement) ? 'is lossy' : 'may lose'}: it ${verdictText(judgement)}.`
    : `${name}: ${verdictText(judgement)}.`;
  return dropped === '' ? lead : `${lead} It drops ${dropped}.`;
}

/** `loss(Closest) <= 0.5`. */
export function requirementText({ schemes }: Problem, { scheme, maxLoss, fromStart }: Requirement): string {
  return `loss${scheme === null ? '' : `(${schemes[scheme].name})`}${fromStart ? ' from start' : ''} <= ${maxLoss}`;
}

export function requirementSummary(problem: Problem, requirement: Requirement, result: RequirementVerdict): string {
  const { verdict, bound, witness, measured, neededBudget } = result;
  const lead = `The requirement ${requirementText(problem, requirement)} is ${verdict === 'met' ? 'met' : `not met (${verdict})`}`;
  if (verdict === 'met') return measured === null ? `${lead}.` : `${lead}: the agent loses ${lossText(measured)}.`;
  const advice =
    neededBudget === null
      ? ''
      : ` A budget of ${neededBudget.constraints} constraints, with marginals of ${neededBudget.marginal}, meets it.`;
  if (measured !== null) {
    const remedy = verdict === 'unproven' && !measured.exact ? ' More runs may decide it.' : '';
    return `${lead}: the agent loses ${lossText(measured)}.${advice}${remedy}`;
  }
  if (requirement.fromStart) return `${lead}: the loss was not measured.`;
  if (witness !== null) {
    const start =
      witness.belief === null
        ? "the model's initial belief"
        : `this initial belief: ${beliefText(problem.model, witness.belief)}`;
    return `${lead}: the agent loses ${numberText(witness.loss)} from ${start}.${advice}`;
  }
  if (bound === null) return `${lead}: there is no guaranteed bound without a complete, exact value function.`;
  return `${lead}: the tightest bound is ${boundText(bound)}, and no belief was found that loses more than ${requirement.maxLoss}.${advice}`;
}
