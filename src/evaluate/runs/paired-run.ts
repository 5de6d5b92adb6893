// One sample of the loss against the exact agent. Both agents share a trajectory until their actions differ, and the
// same random numbers after that. From there each adds up its advantages r + γ E[V(b')] − V(b) at the true belief.
// For any function V they sum to the agent's return less V at the fork, and for a good V they hardly vary.

import { isLast, type SolvedModel } from '../../agent/epoch.ts';
import type { Model } from '../../model/model.ts';
import type { Assignment } from '../../model/table.ts';
import { canList } from '../../monitor/inference/action-network.ts';
import { perceivedSlots, type Percept } from '../../monitor/percept.ts';
import { type Random, seededRandom } from '../../support/random.ts';
import type { AgentNode } from '../histories/agent-graph.ts';
import type { ExactBeliefNode } from '../histories/exact-belief-graph.ts';
import { rangesOf } from '../ranges.ts';
import { type Cap, capOf, type RunLoss, RunTotal } from './run-total.ts';
import { type Actor, type Run, trajectory } from './trajectory.ts';

/** With more percepts than this after an action, the sampled one stands in for their expectation. */
const MAX_LOOKAHEAD = 32;

/** For the exact agent's advantages, and for the negated ones of the other. */
interface PairedCaps {
  readonly exact: Cap;
  readonly approximate: Cap;
}

/** An agent beside the true belief. Without one, the exact agent acts. */
class Observed implements Actor<Observed> {
  readonly trueBelief: ExactBeliefNode;
  readonly decision: { readonly action: number };
  private readonly agent: AgentNode | null;

  constructor(trueBelief: ExactBeliefNode, agent: AgentNode | null) {
    this.trueBelief = trueBelief;
    this.agent = agent;
    this.decision = agent?.decision ?? { action: trueBelief.action };
  }

  next(percept: Percept): Observed {
    return new Observed(this.trueBelief.next(this.decision.action, percept), this.agent && this.agent.next(percept));
  }
}

export function pairedCaps(solved: SolvedModel, from: number): PairedCaps {
  const { model } = solved;
  const { reward, best, earnings } = rangesOf(solved);
  const gain = { step: reward.most + model.discount * best.most - best.least, rest: earnings.most - best.least };
  const loss = { step: best.most - reward.least - model.discount * best.least, rest: best.most - earnings.least };
  return { exact: capOf(model, gain, from), approximate: capOf(model, loss, from) };
}

export function pairedLoss(
  run: Run,
  caps: PairedCaps,
  start: Assignment,
  trueBelief: ExactBeliefNode,
  first: AgentNode,
  random: Random,
): RunLoss {
  for (const { step, state, agent } of trajectory(run, start, new Observed(trueBelief, first), random)) {
    if (agent.decision.action === agent.trueBelief.action) continue;
    const fork = Math.floor(random() * 2 ** 32);
    const advantages = (observed: Observed, sign: number, cap: Cap): RunLoss => {
      const total = new RunTotal(cap);
      for (const visited of trajectory(run, state, observed, seededRandom(fork), step)) {
        const weight = run.length.weightAt(visited.step);
        if (weight > 0) total.add(weight, sign * advantageOf(run.model, visited.agent, visited.percept));
      }
      return total;
    };
    const gained = advantages(new Observed(agent.trueBelief, null), 1, caps.exact);
    const lost = advantages(agent, -1, caps.approximate);
    return { loss: gained.loss + lost.loss, capped: gained.capped + lost.capped };
  }
  return { loss: 0, capped: 0 };
}

function advantageOf(model: Model, { trueBelief, decision: { action } }: Observed, sampled: Percept): number {
  const isListed = (): boolean =>
    canList(model, perceivedSlots(model, model.actions[action])) && trueBelief.percepts(action).length <= MAX_LOOKAHEAD;
  const looksAhead = isLast(trueBelief.epoch) || isListed();
  return trueBelief.advantage(action, looksAhead ? undefined : [{ percept: sampled, probability: 1 }]);
}
