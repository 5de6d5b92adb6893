// The agent that the bounds are about. It intends a vector, simplifies its belief with that vector's approximation,
// executes the best vector at the result, and updates that result exactly. A factored agent has one
// approximation for all vectors, so it simplifies first and intends what it executes.

import { lookUp } from '../model/table.ts';
import type { Policy } from '../model/value-function.ts';
import { FpomdpError } from '../support/errors.ts';
import type { Belief } from '../monitor/belief.ts';
import { impossibleObservation, type Percept } from '../monitor/percept.ts';
import { availableVectors } from './available.ts';
import { type Best, bestAt, choose } from './choice.ts';
import { type Epoch, epochAfter, epochAt, isConfined, isFactored, setAt, type SolvedModel } from './epoch.ts';

export interface Intention extends Epoch {
  readonly intended: number;
  /** After the intended vector's approximation. */
  readonly belief: Belief;
}

export interface Decision extends Intention {
  readonly executed: number;
  readonly action: number;
}

export function firstDecision(policy: Policy, belief: Belief): Decision {
  return decide(policy, firstIntention(policy, belief));
}

/** Not for the last decision of a finite horizon. */
export function nextDecision(policy: Policy, decision: Decision, percept: Percept): Decision {
  return decide(policy, nextIntention(policy, decision, percept));
}

export function firstIntention(policy: Policy, belief: Belief): Intention {
  return intend(policy, epochAt(policy, policy.model.horizon, belief.visible), belief);
}

export function nextIntention(policy: Policy, decision: Decision, percept: Percept): Intention {
  const action = policy.model.actions[decision.action];
  const belief = decision.belief.updated(action, percept);
  const epoch = epochAfter(policy, decision, belief.visible);
  const { vectors, outcomes } = setAt(policy, decision);
  const { successors } = vectors[decision.executed];
  // A stage that also serves earlier decisions has successors only for its own.
  const { stagesToGo } = policy.valueFunction.stages[decision.stage];
  if (successors === null || (stagesToGo !== null && stagesToGo !== decision.stagesToGo))
    return intend(policy, epoch, belief);
  const outcome = lookUp(outcomes[decision.action]!, percept);
  if (outcome < 0) throw impossibleObservation(policy.model, { action, percept });
  // A policy file cannot be checked for this as it is read, since the next set depends on what is seen.
  if (successors[outcome] >= setAt(policy, epoch).vectors.length) {
    throw new FpomdpError(`The policy is damaged: after ${action.name} it names a vector that it does not have.`);
  }
  return intend(policy, epoch, belief, successors[outcome]);
}

/** Without a successor to follow, the agent intends the best vector at its belief. */
export function intend(policy: Policy, epoch: Epoch, belief: Belief, successor?: number): Intention {
  const { stagesToGo, stage, set } = epoch;
  const vectors = setAt(policy, epoch);
  if (isFactored(policy)) {
    const simplified = belief.simplified(policy.plans[stage][set][0].approximation, vectors);
    return { stagesToGo, stage, set, intended: bestAvailable(policy, epoch, simplified).vector, belief: simplified };
  }
  const intended = successor ?? bestAvailable(policy, epoch, belief).vector;
  const { approximation } = policy.plans[stage][set][intended];
  return { stagesToGo, stage, set, intended, belief: belief.simplified(approximation, vectors) };
}

export function decide(policy: Policy, intention: Intention): Decision {
  const { stagesToGo, stage, set, intended, belief } = intention;
  const executed = isFactored(policy) ? intended : executedVector(policy, intention);
  return {
    stagesToGo,
    stage,
    set,
    intended,
    belief,
    executed,
    action: setAt(policy, intention).vectors[executed].action,
  };
}

function executedVector(policy: Policy, intention: Intention): number {
  const { model, plans } = policy;
  const { stagesToGo, stage, intended, belief } = intention;
  const set = setAt(policy, intention);
  const { switchSet } = plans[stage][intention.set][intended];
  const confined = belief.approximates && isConfined(policy);
  const available = availableVectors(model, set, stagesToGo, belief.visible);
  return choose(model, set, belief.byColumn(set), { intended, switchSet, confined, available });
}

/** The best vector at the belief, of those whose actions may be taken. */
export function bestAvailable(solved: SolvedModel, epoch: Epoch, belief: Belief): Best {
  const set = setAt(solved, epoch);
  const available = availableVectors(solved.model, set, epoch.stagesToGo, belief.visible);
  return bestAt(solved.model, set, belief.byColumn(set), available);
}
