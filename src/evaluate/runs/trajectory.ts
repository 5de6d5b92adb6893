// Forward sampling: one run of an agent in its model.

import type { Model } from '../../model/model.ts';
import type { SparseBelief } from '../../model/sparse-belief.ts';
import type { Assignment } from '../../model/table.ts';
import type { Percept } from '../../monitor/percept.ts';
import { drawStart, drawStep, stateAfter } from '../../monitor/simulator.ts';
import { checkDeadline, type Deadline } from '../../support/deadline.ts';
import type { Random } from '../../support/random.ts';
import { drawRunLength, type RunLength } from './run-length.ts';

export interface Run {
  readonly model: Model;
  readonly length: RunLength;
  readonly deadline: Deadline;
}

/** An agent at one decision. */
export interface Actor<Next> {
  readonly decision: { readonly action: number };
  next(percept: Percept): Next;
}

export interface Visited<Agent> {
  readonly step: number;
  readonly state: Assignment;
  readonly agent: Agent;
  /** The state with what followed the agent's action. */
  readonly percept: Percept;
}

/** A run's length and first state. The steps before `from` weigh nothing. */
export function drawRun(
  model: Model,
  random: Random,
  deadline: Deadline,
  { initial, from }: { readonly initial?: SparseBelief; readonly from?: number } = {},
): { run: Run; state: Assignment } {
  const run = { model, deadline, length: drawRunLength(model, random, from) };
  return { run, state: drawStart(model, random, initial) };
}

/** The agent is told of a percept only when the next step is asked for. */
export function* trajectory<Agent extends Actor<Agent>>(
  { model, length, deadline }: Run,
  start: Assignment,
  first: Agent,
  random: Random,
  firstStep = 0,
): Generator<Visited<Agent>> {
  for (let [step, state, agent] = [firstStep, start, first]; ; step++) {
    checkDeadline(deadline);
    const percept = drawStep(model, model.actions[agent.decision.action], state, random);
    yield { step, state, agent, percept };
    if (step + 1 === length.steps) return;
    [state, agent] = [stateAfter(model, percept), agent.next(percept)];
  }
}
