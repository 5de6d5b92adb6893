// One sample of the loss against the exact agent. Both agents share a trajectory until their actions differ, and the
// same random numbers after that. From there each adds up its advantages r + γ E[V(b')] − V(b) at the true belief.
// For any function V they sum to the agent's return less V at the fork, and for a good V they hardly vary.

import type { Model } from '../model/model.ts';
import type { Assignment } from '../model/table.ts';
import { checkDeadline, type Deadline } from '../support/deadline.ts';
import { type Random, seededRandom } from '../support/random.ts';
import { isLast } from '../agent/epoch.ts';
import { canList } from '../monitor/inference/action-network.ts';
import { type Percept, perceivedSlots } from '../monitor/percept.ts';
import { drawStep, stateAfter } from '../monitor/simulator.ts';
import type { AgentNode } from './agent-graph.ts';
import type { RunLength } from './run-length.ts';
import type { ExactBeliefNode } from './exact-belief-graph.ts';

/** With more percepts than this after an action, the sampled one stands in for their expectation. */
const MAX_LOOKAHEAD = 32;

export interface Run {
  readonly model: Model;
  readonly length: RunLength;
  readonly deadline: Deadline;
}

interface Position {
  readonly step: number;
  readonly state: Assignment;
  readonly trueBelief: ExactBeliefNode;
  /** Null for the exact agent. */
  readonly agent: AgentNode | null;
}

export function pairedLoss(
  run: Run,
  state: Assignment,
  trueBelief: ExactBeliefNode,
  agent: AgentNode,
  random: Random,
): number {
  let at: Position = { step: 0, state, trueBelief, agent };
  while (actionAt(at) === at.trueBelief.action) {
    if (at.step + 1 === run.length.steps) return 0;
    at = moved(run, at, drawStep(run.model, run.model.actions[actionAt(at)], at.state, random));
  }
  const fork = Math.floor(random() * 2 ** 32);
  return advantages(run, { ...at, agent: null }, seededRandom(fork)) - advantages(run, at, seededRandom(fork));
}

function actionAt({ trueBelief, agent }: Position): number {
  return agent === null ? trueBelief.action : agent.decision.action;
}

function moved({ model, deadline }: Run, at: Position, percept: Percept): Position {
  checkDeadline(deadline);
  const trueBelief = at.trueBelief.next(actionAt(at), percept);
  return {
    step: at.step + 1,
    state: stateAfter(model, percept),
    trueBelief,
    agent: at.agent && at.agent.next(percept),
  };
}

function advantages(run: Run, start: Position, random: Random): number {
  const { model, length } = run;
  let total = 0;
  for (let at = start; ;) {
    const { trueBelief } = at;
    const action = actionAt(at);
    const percept = drawStep(model, model.actions[action], at.state, random);
    const later = isLast(trueBelief.epoch) ? 0 : valueAfter(model, trueBelief, action, percept);
    total += length.weightAt(at.step) * (trueBelief.reward(action) + model.discount * later - trueBelief.best.value);
    if (at.step + 1 === length.steps) return total;
    at = moved(run, at, percept);
  }
}

function valueAfter(model: Model, trueBelief: ExactBeliefNode, action: number, sampled: Percept): number {
  const listed = canList(model, perceivedSlots(model, model.actions[action])) ? trueBelief.percepts(action) : null;
  const percepts = listed !== null && listed.length <= MAX_LOOKAHEAD ? listed : [{ percept: sampled, probability: 1 }];
  return percepts.reduce(
    (sum, { percept, probability }) => sum + probability * trueBelief.next(action, percept).best.value,
    0,
  );
}
