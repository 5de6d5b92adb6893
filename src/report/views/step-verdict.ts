// The sentences above a step. Their figures are differences of those in the table of actions.
import { setAt } from '../../agent/epoch.ts';
import { tieTolerance } from '../../model/precision.ts';
import type { Policy } from '../../model/value-function.ts';
import { actionText } from '../../present/conditions.ts';
import { numberText } from '../../present/numbers.ts';
import { actionTable } from './action-table.ts';
import { differs, type Step } from './stepper.ts';

const DIGITS = 4;

/** What taking `worse` in place of `better` does, at the best-informed belief. */
function lossSentence(policy: Policy, step: Step, better: number, worse: number): string {
  const { rows, isEstimate } = actionTable(policy, step);
  const [high, low] = [better, worse].map((action) => {
    const { exact, approximate } = rows.find((row) => row.action === action)!;
    return exact ?? approximate;
  });
  if (high === null || low === null) return 'The policy has no vector for it, and so no estimate.';
  if (Math.abs(high - low) <= tieTolerance(policy.model, setAt(policy, step.agent))) {
    return isEstimate ? 'That is estimated to lose nothing.' : 'That loses nothing.';
  }
  const amount = numberText(Math.abs(high - low), DIGITS);
  return `That ${high > low ? 'loses' : 'gains'} ${isEstimate ? 'an estimated ' : ''}${amount}.`;
}

function agentsSentence(policy: Policy, step: Step, other: 'exact' | 'reference' | null): string {
  const { model, valueFunction } = policy;
  const { agent, exact } = step;
  const own = actionText(model, agent.action);
  if (other === null) return `The policy takes ${own}.`;
  if (exact === null) return `The approximate agent takes ${own}. The ${other} belief is too large to follow this far.`;
  if (differs(step)) {
    const both = `the ${other} one takes ${actionText(model, exact.action)}, and the approximate one takes ${own}`;
    return `The agents differ: ${both}. ${lossSentence(policy, step, exact.action, agent.action)}`;
  }
  if (exact.loss === 0) return `Both agents take ${own}.`;
  const loss = `${valueFunction.origin === 'exact' ? '' : 'an estimated '}${numberText(exact.loss, DIGITS)}`;
  return `Both agents take ${own}, but the approximate one has a plan in mind that is worse by ${loss}.`;
}

/** `other` is what the second agent is called, or null where there is only one. */
export function stepVerdict(policy: Policy, step: Step, other: 'exact' | 'reference' | null = 'exact'): string {
  const agents = agentsSentence(policy, step, other);
  const { taken, agent } = step;
  if (taken === agent.action) return agents;
  const [chosen, own] = [taken, agent.action].map((action) => actionText(policy.model, action));
  return `${agents} You take ${chosen} in place of ${own}. ${lossSentence(policy, step, agent.action, taken)}`;
}
