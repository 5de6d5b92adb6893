import type { RequirementVerdict } from '../analysis/result.ts';
import type { Problem, Requirement } from '../model/problem.ts';
import { beliefText } from './conditions.ts';
import { lossBriefly, lossText } from './judgement.ts';
import { boundText, numberText } from './numbers.ts';
import { firstThatFits } from './summaries.ts';

/** `loss(Closest) <= 0.5`. */
export function requirementText({ schemes }: Problem, { scheme, maxLoss, fromStart }: Requirement): string {
  return `loss${scheme === null ? '' : `(${schemes[scheme].name})`}${fromStart ? ' from start' : ''} <= ${maxLoss}`;
}

/** With all its evidence. */
export function requirementSummary(problem: Problem, requirement: Requirement, result: RequirementVerdict): string {
  const { verdict, bound, witness, measured, neededBudget } = result;
  const lead = `The requirement ${requirementText(problem, requirement)} is ${verdict === 'met' ? 'met' : `not met (${verdict})`}`;
  if (verdict === 'met') return `${lead}${evidenceText(requirement, result)}.`;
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

function evidenceText({ scheme }: Requirement, { bound, measured }: RequirementVerdict): string {
  const whose = scheme === null ? " by the search's schemes" : '';
  if (measured !== null) return `${whose}: the agent loses ${lossText(measured)}`;
  return bound === null ? whose : `${whose}: the bound is ${boundText(bound)}`;
}

/** One short sentence, for a requirement that is not met. The result is null if it was never checked. */
export function unmetBriefly(problem: Problem, requirement: Requirement, result: RequirementVerdict | null): string {
  const rest = ` is not met (${result?.verdict ?? 'unproven'}): ${reasonBriefly(requirement, result)}.`;
  return firstThatFits(`The requirement ${requirementText(problem, requirement)}${rest}`, `This requirement${rest}`);
}

function reasonBriefly({ fromStart }: Requirement, result: RequirementVerdict | null): string {
  if (result === null) return 'the analysis ended before it was checked';
  const { bound, witness, measured } = result;
  if (measured !== null) return `the measured loss is ${lossBriefly(measured)}`;
  if (fromStart) return 'the loss was not measured';
  if (witness !== null)
    return `the agent loses ${numberText(witness.loss)} from ${witness.belief === null ? "this model's" : 'another'} start`;
  if (bound === null) return 'there is no bound until the model is solved exactly';
  return `the bound is ${boundText(bound)}, though no start was found that loses too much`;
}
