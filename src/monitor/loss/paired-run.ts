// One sample of the loss against the exact agent. Both agents share a trajectory until their actions differ, and the
// same random numbers after that. From there each adds up its advantages r + γ E[V(b')] − V(b) at the true belief.
// For any function V they sum to the agent's return less V at the fork, and for a good V they hardly vary.

import type { Model } from '../../model/model.ts';
import type { Assignment } from '../../model/table.ts';
import { checkDeadline, type Deadline } from '../../support/deadline.ts';
import { type Random, seededRandom } from '../../support/random.ts';
import { isLast } from '../agent/moment.ts';
import { canList } from '../inference/action-network.ts';
import { type Percept, perceivedSlots } from '../percept.ts';
import { drawStep, stateAfter } from '../simulator.ts';
import type { AgentNode } from './agent-graph.ts';
import type { RunLength } from './run-length.ts';
import type { Truth } from './truth-graph.ts';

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
  readonly truth: Truth;
  /** Null for the exact agent. */
  readonly agent: AgentNode | null;
}

export function pairedLoss(run: Run, state: Assignment, truth: Truth, agent: AgentNode, random: Random): number {
  let at: Position = { step: 0, state, truth, agent };
  while (actionAt(at) === at.truth.action) {
    if (at.step + 1 === run.length.steps) return 0;
    at = moved(run, at, drawStep(run.model, run.model.actions[actionAt(at)], at.state, random));
  }
  const fork = Math.floor(random() * 2 ** 32);
  return advantages(run, { ...at, agent: null }, seededRandom(fork)) - advantages(run, at, seededRandom(fork));
}

function actionAt({ truth, agent }: Position): number {
  return agent === null ? truth.action : agent.decision.action;
}

function moved({ model, deadline }: Run, at: Position, percept: Percept): Position {
  checkDeadline(deadline);
  const truth = at.truth.next(actionAt(at), percept);
  return { step: at.step + 1, state: stateAfter(model, percept), truth, agent: at.agent && at.agent.next(percept) };
}

function advantages(run: Run, start: Position, random: Random): number {
  const { model, length } = run;
  let total = 0;
  for (let at = start; ;) {
    const { truth } = at;
    const action = actionAt(at);
    const percept = drawStep(model, model.actions[action], at.state, random);
    const later = isLast(truth.moment) ? 0 : valueAfter(model, truth, action, percept);
    total += length.weightAt(at.step) * (truth.reward(action) + model.discount * later - truth.best.value);
    if (at.step + 1 === length.steps) return total;
    at = moved(run, at, percept);
  }
}

function valueAfter(model: Model, truth: Truth, action: number, sampled: Percept): number {
  const listed = canList(model, perceivedSlots(model, model.actions[action])) ? truth.percepts(action) : null;
  const percepts = listed !== null && listed.length <= MAX_LOOKAHEAD ? listed : [{ percept: sampled, probability: 1 }];
  return percepts.reduce(
    (sum, { percept, probability }) => sum + probability * truth.next(action, percept).best.value,
    0,
  );
}
