// The exact loss, by following every history one step at a time. Histories that merge keep this small on many
// infinite horizons too. Otherwise the work grows exponentially with the horizon, and the effort ends it.

import type { SparseBelief } from '../model/sparse-belief.ts';
import type { Policy } from '../model/value-function.ts';
import { maximum } from '../model/vector-math.ts';
import { tieTolerance } from '../agent/choice.ts';
import { isLast, isOptimal, setAt } from '../agent/epoch.ts';
import { possibleStarts } from '../monitor/inference/initial-network.ts';
import { workspaceOf } from '../monitor/inference/workspace.ts';
import { lookUpOrMake } from '../support/memo.ts';
import { PROJECTED } from '../agent/monitor.ts';
import { agentGraph, type AgentNode } from './agent-graph.ts';
import type { Effort } from './effort.ts';
import { type ExactBeliefNode, exactBeliefGraph } from './exact-belief-graph.ts';

/** A history whose discounted probability is below this is dropped. */
const NEGLIGIBLE_MASS = 1e-13;
const BRANCH_WORK = 200;

/** Discounted probabilities, by true belief and by the agent's node. The exact agent needs no node. */
type Layer = Map<ExactBeliefNode, Map<AgentNode | null, number>>;

/** Throws TooLargeError where the effort does not suffice. */
export function enumeratedLoss(policy: Policy, initial: SparseBelief | undefined, effort: Effort): number {
  const [exactBeliefFor, agentFor] = [exactBeliefGraph(policy, initial), agentGraph(policy, PROJECTED, initial)];
  const [approximate, exact]: Layer[] = [new Map(), new Map()];
  let optimum = 0;
  for (const { percept, probability } of possibleStarts(policy.model, initial)) {
    effort.check();
    const trueBelief = exactBeliefFor(percept);
    add(approximate, trueBelief, agentFor(percept), probability);
    add(exact, trueBelief, null, probability);
    optimum += probability * trueBelief.best.value;
  }
  const earned = expectedReturn(policy, approximate, effort);
  const loss = (isOptimal(policy) ? optimum : expectedReturn(policy, exact, effort)) - earned;
  const noise = maximum([...exact.keys()].map(({ epoch }) => tieTolerance(policy.model, setAt(policy, epoch))));
  return Math.abs(loss) <= noise ? 0 : loss;
}

function add(layer: Layer, trueBelief: ExactBeliefNode, agent: AgentNode | null, mass: number): void {
  const masses = lookUpOrMake(layer, trueBelief, () => new Map<AgentNode | null, number>());
  masses.set(agent, (masses.get(agent) ?? 0) + mass);
}

function expectedReturn({ model }: Policy, first: Layer, effort: Effort): number {
  const workspace = workspaceOf(model);
  let total = 0;
  for (let layer = first; layer.size > 0;) {
    const next: Layer = new Map();
    for (const [trueBelief, masses] of layer) {
      for (const [agent, mass] of masses) {
        const action = agent === null ? trueBelief.action : agent.decision.action;
        total += mass * trueBelief.reward(action);
        if (isLast(trueBelief.epoch)) continue;
        for (const { percept, probability } of trueBelief.percepts(action)) {
          workspace.work += BRANCH_WORK;
          effort.check();
          const reach = mass * probability * model.discount;
          if (reach >= NEGLIGIBLE_MASS)
            add(next, trueBelief.next(action, percept), agent && agent.next(percept), reach);
        }
      }
    }
    layer = next;
  }
  return total;
}
