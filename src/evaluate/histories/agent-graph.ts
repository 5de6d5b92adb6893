// An agent's decisions, each worked out once. Histories after which it intends and believes the same merge. A factored
// agent on a large model hardly ever believes the same twice, and decides faster than it could look that up.

import { decide, type Decision, firstIntention, type Intention, nextIntention } from '../../agent/decision.ts';
import { isFactored, type SolvedModel } from '../../agent/epoch.ts';
import { agentBelief, type MonitorOptions } from '../../agent/monitor.ts';
import { hiddenStateCount } from '../../model/model.ts';
import type { SparseBelief } from '../../model/sparse-belief.ts';
import type { Assignment } from '../../model/table.ts';
import type { Policy } from '../../model/value-function.ts';
import { summaryKey } from '../../monitor/approximations/summary-key.ts';
import { workspaceOf } from '../../monitor/inference/workspace.ts';
import { type Percept, perceptKey, visibleKey } from '../../monitor/percept.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import type { Random } from '../../support/random.ts';
import { NODE_WORK } from '../effort.ts';

export interface AgentNode {
  readonly decision: Decision;
  next(percept: Percept): AgentNode;
}

/** Reading thousands of terms takes a pass over the exact belief for each, so that belief must be small. */
const FEW_STATES = 2 ** 8;

/** Whether it is worth following histories together with their true beliefs. */
export function mayEnumerate(solved: SolvedModel): boolean {
  return !isFactored(solved) || hiddenStateCount(solved.model) <= FEW_STATES;
}

/** Gives the first decision, from the visible values. A particle filter starts anew each time, and draws from `random`. */
export function agentGraph(
  policy: Policy,
  monitor: MonitorOptions,
  initial?: SparseBelief,
): (visible: Assignment, random?: Random) => AgentNode {
  const { model } = policy;
  const nodes = new Map<string, AgentNode>();
  const roots = new Map<string, AgentNode>();

  const newNode = (intention: Intention): AgentNode => {
    const decision = decide(policy, intention);
    const children = new Map<string, AgentNode>();
    const next = (percept: Percept): AgentNode =>
      lookUpOrMake(children, perceptKey(model, model.actions[decision.action], percept), () =>
        nodeAt(nextIntention(policy, decision, percept)),
      );
    return { decision, next };
  };
  const forgetfulNode = (intention: Intention): AgentNode => {
    const decision = decide(policy, intention);
    return { decision, next: (percept) => nodeAt(nextIntention(policy, decision, percept)) };
  };
  const remembers = mayEnumerate(policy);
  const nodeAt = (intention: Intention): AgentNode => {
    workspaceOf(model).work += NODE_WORK;
    if (!remembers) return forgetfulNode(intention);
    const key = summaryKey(intention.belief.network);
    if (key === null) return newNode(intention);
    return lookUpOrMake(nodes, `${intention.stagesToGo} ${intention.intended} ${key}`, () => newNode(intention));
  };

  return (visible, random) => {
    const start = (): AgentNode =>
      nodeAt(firstIntention(policy, agentBelief(policy, monitor, { visible, initial }, random)));
    return monitor.kind === 'particles' ? start() : lookUpOrMake(roots, visibleKey(model, visible), start);
  };
}
