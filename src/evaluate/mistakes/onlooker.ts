// A better-informed monitor that is told what an agent does and sees, and judges each of its decisions.

import { bestAvailable, type Decision } from '../../agent/decision.ts';
import { setAt, type SolvedModel } from '../../agent/epoch.ts';
import { agentBelief } from '../../agent/monitor.ts';
import { tieTolerance } from '../../model/precision.ts';
import type { Assignment } from '../../model/table.ts';
import type { Belief } from '../../monitor/belief.ts';
import { exactBelief } from '../../monitor/exact.ts';
import { canList } from '../../monitor/inference/action-network.ts';
import { perceivedSlots, type Percept } from '../../monitor/percept.ts';
import { projectionOf } from '../../schemes/marginals.ts';
import type { Random } from '../../support/random.ts';
import type { ExactBeliefNode } from '../histories/exact-belief-graph.ts';
import type { ReferenceMonitor } from '../measurements.ts';
import { actionValues } from './action-values.ts';

/** What a decision gives up, and the vector that should have been executed. */
export interface Regret {
  readonly amount: number;
  readonly best: number;
}

export interface Onlooker {
  beliefAt(decision: Decision): Belief;
  /** Null where nothing is given up. */
  regretOf(decision: Decision): Regret | null;
  next(decision: Decision, percept: Percept): Onlooker;
}

/** It holds the true belief. With optimal vectors it looks one step ahead, which makes its regrets exact. */
export function exactOnlooker(solved: SolvedModel, node: ExactBeliefNode): Onlooker {
  const { model, valueFunction } = solved;
  const beliefAt = (): Belief => exactBelief(node.network);
  return {
    beliefAt,
    regretOf(decision) {
      const { action } = decision;
      if (action === node.action) return null;
      const looksAhead =
        valueFunction.origin === 'exact' && canList(model, perceivedSlots(model, model.actions[action]));
      if (!looksAhead) return regretByVectors(solved, decision, beliefAt(), node.best.vector);
      return regretAbove(solved, decision, { amount: -node.advantage(action), best: node.best.vector });
    },
    next: ({ action }, percept) => exactOnlooker(solved, node.next(action, percept)),
  };
}

export function referenceOnlooker(
  solved: SolvedModel,
  monitor: ReferenceMonitor,
  visible: Assignment,
  random: Random,
): Onlooker {
  const approximation = projectionOf(monitor.kind === 'projected' ? monitor.marginals : []);
  const holding = (updated: Belief): Onlooker => {
    let simplified: Belief | undefined;
    const beliefAt = (decision: Decision): Belief =>
      (simplified ??= updated.simplified(approximation, setAt(solved, decision)));
    return {
      beliefAt,
      regretOf: (decision) =>
        regretByVectors(
          solved,
          decision,
          beliefAt(decision),
          bestAvailable(solved, decision, beliefAt(decision)).vector,
        ),
      next: (decision, percept) => holding(beliefAt(decision).updated(solved.model.actions[decision.action], percept)),
    };
  };
  return holding(agentBelief(solved, monitor, { visible }, random));
}

function regretByVectors(solved: SolvedModel, decision: Decision, belief: Belief, best: number): Regret | null {
  const { action } = setAt(solved, decision).vectors[best];
  if (action === decision.action) return null;
  const values = actionValues(solved, decision, belief);
  return regretAbove(solved, decision, {
    amount: values.get(action)!.value - values.get(decision.action)!.value,
    best,
  });
}

function regretAbove(solved: SolvedModel, decision: Decision, regret: Regret): Regret | null {
  return regret.amount > tieTolerance(solved.model, setAt(solved, decision)) ? regret : null;
}
