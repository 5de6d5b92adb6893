// The sentences that every view leads with.

import { type Analysis, type Judgement, type RequirementVerdict, tightestTotal } from '../analysis/result.ts';
import { canProject } from '../analysis/question.ts';
import type { Model } from '../model/model.ts';
import type { Problem, Requirement } from '../model/problem.ts';
import { beliefText } from './conditions.ts';
import { droppedText, lossText, tightestName, verdictText } from './judgement.ts';
import { boundText, numberText } from './numbers.ts';
import { keptByStage, marginalsByStageText } from './schemes.ts';
import { valueText } from './solution.ts';

/** `Keep {F3, F4} with 1 to 3 stages to go, {FM, F3} with 4, nothing with 5 to 7`. */
function keepText(model: Model, found: Judgement): string {
  const kept = keptByStage(found);
  if (kept.some((marginals) => marginals.length > 0)) return `Keep ${marginalsByStageText(model, kept, 'nothing')}`;
  return found.lossless ? 'No correlation needs to be kept' : 'No correlation within the budget shrinks a switch set';
}

/** The value, what to keep, and what that can lose. It leaves out the analysis's notes and status. */
export function modelSummary(model: Model, { solution, found }: Analysis): string {
  if (solution === null) return 'Not solved.';
  const value = `${valueText(model, solution)}.`;
  if (found === null || (found.approximation === null && !canProject({ model }))) return value;
  if (found.approximation !== null) return `${value} ${schemeSummary(model, found)}`;
  const { totals, lossless, loss } = found;
  if (!totals.guaranteed) return `${value} ${keepText(model, found)}: ${verdictText(found)}.`;
  const bound = `Total bound ${boundText(tightestTotal(totals), lossless ? 2 : undefined)} (${lossless ? 'lossless' : tightestName(totals)})`;
  const measured = loss === null || lossless ? '' : `; measured loss ${lossText(loss)}`;
  return `${value} ${bound}${measured}. ${keepText(model, found)}.`;
}

export function schemeSummary(model: Model, judgement: Judgement): string {
  const { name, lossless, totals } = judgement;
  if (lossless && totals.guaranteed) {
    const residual = totals.residualTerm > 0 ? `, apart from the residual's ${boundText(totals.residualTerm, 2)}` : '';
    return `${name} is lossless: its bound is 0${residual}.`;
  }
  const dropped = droppedText(model, judgement);
  const lead = totals.guaranteed
    ? `${name} is lossy: it ${verdictText(judgement)}.`
    : `${name}: ${verdictText(judgement)}.`;
  return dropped === '' ? lead : `${lead} It drops ${dropped}.`;
}

/** `loss(Closest) <= 0.5`. */
export function requirementText({ schemes }: Problem, { scheme, maxLoss }: Requirement): string {
  return `loss${scheme === null ? '' : `(${schemes[scheme].name})`} <= ${maxLoss}`;
}

export function requirementSummary(problem: Problem, requirement: Requirement, result: RequirementVerdict): string {
  const { verdict, bound, witness, neededBudget } = result;
  const lead = `The requirement ${requirementText(problem, requirement)} is ${verdict === 'met' ? 'met' : `not met (${verdict})`}`;
  if (verdict === 'met') return `${lead}.`;
  const advice =
    neededBudget === null
      ? ''
      : ` A budget of ${neededBudget.constraints} constraints, with marginals of ${neededBudget.marginal}, meets it.`;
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
