// An agent's decisions, each worked out once. Histories after which it intends and believes the same merge.

import type { SparseBelief } from '../model/sparse-belief.ts';
import type { Assignment } from '../model/table.ts';
import type { Policy } from '../model/value-function.ts';
import type { Random } from '../support/random.ts';
import { decide, type Decision, firstIntention, type Intention, nextIntention } from '../agent/decision.ts';
import { summaryKey } from '../monitor/approximations/summary-key.ts';
import { workspaceOf } from '../monitor/inference/workspace.ts';
import { lookUpOrMake } from '../support/memo.ts';
import { agentBelief, type MonitorOptions } from '../agent/monitor.ts';
import { type Percept, perceptKey, visibleKey } from '../monitor/percept.ts';
import { NODE_WORK } from './effort.ts';

export interface AgentNode {
  readonly decision: Decision;
  next(percept: Percept): AgentNode;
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
  const nodeAt = (intention: Intention): AgentNode => {
    workspaceOf(model).work += NODE_WORK;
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
