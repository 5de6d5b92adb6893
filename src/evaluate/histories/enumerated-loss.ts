// The exact loss, by following every history one step at a time. Histories that merge keep this small on many
// infinite horizons too. Otherwise the work grows exponentially with the horizon, and the effort ends it. The steps
// that were finished by then still give their part of the loss, so that only the rest is sampled.

import { isLast, isOptimal, setAt } from '../../agent/epoch.ts';
import { PROJECTED } from '../../agent/monitor.ts';
import { ROUNDING_SHARE } from '../../lp/tolerances.ts';
import { tieTolerance } from '../../model/precision.ts';
import type { SparseBelief } from '../../model/sparse-belief.ts';
import type { Policy } from '../../model/value-function.ts';
import { maximum } from '../../model/vector-math.ts';
import { possibleStarts } from '../../monitor/inference/initial-network.ts';
import { workspaceOf } from '../../monitor/inference/workspace.ts';
import { withinLimits } from '../../support/errors.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import type { Effort } from '../effort.ts';
import { rangesOf, widthOf } from '../ranges.ts';
import { agentGraph, type AgentNode } from './agent-graph.ts';
import { exactBeliefGraph, type ExactBeliefNode } from './exact-belief-graph.ts';

/** A history is dropped once its discounted probability is below the first, and all that it can earn below the second. */
export const NEGLIGIBLE_MASS = 1e-13;
const NEGLIGIBLE_EARNINGS = 1e-9;
/** What following one percept costs in multiplications, even where its belief is known already. */
export const BRANCH_WORK = 200;

/** Discounted probabilities, by true belief and by the agent's node. The exact agent needs no node. */
type Layer = Map<ExactBeliefNode, Map<AgentNode | null, number>>;

/** The part of the loss that arises in the first steps of all histories. */
export interface Beginning {
  readonly steps: number;
  readonly loss: number;
  /** The most that one decision in them gives up, however unlikely it is. */
  readonly costliest: number;
}

export const NO_BEGINNING: Beginning = { steps: 0, loss: 0, costliest: 0 };

/** Throws TooLargeError where the effort does not suffice. */
export function enumeratedLoss(policy: Policy, initial: SparseBelief | undefined, effort: Effort): number {
  return new Enumeration(policy, initial).loss(effort);
}

export class Enumeration {
  private readonly policy: Policy;
  private readonly initial: SparseBelief | undefined;
  /** By step, those that were followed to their ends: the approximate agent's histories, and the exact one's. */
  private readonly followed: Layer[][] = [];

  constructor(policy: Policy, initial: SparseBelief | undefined) {
    this.policy = policy;
    this.initial = initial;
  }

  /** Throws TooLargeError where the effort does not suffice. */
  loss(effort: Effort): number {
    const { policy, initial } = this;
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
    const earned = [0, isOptimal(policy) ? optimum : 0];
    let layers = isOptimal(policy) ? [approximate] : [approximate, exact];
    while (layers.some(({ size }) => size > 0)) {
      const steps = layers.map((layer) => stepFrom(policy, layer, effort));
      steps.forEach(({ reward }, side) => (earned[side] += reward));
      this.followed.push(layers);
      layers = steps.map(({ next }) => next);
    }
    const loss = earned[1] - earned[0];
    const tie = maximum([...exact.keys()].map(({ epoch }) => tieTolerance(policy.model, setAt(policy, epoch))));
    return Math.abs(loss) <= tie + ROUNDING_SHARE * Math.abs(earned[1]) ? 0 : loss;
  }

  /** After `loss` has given up: the advantages given up in the steps that it finished, as far as the effort goes. */
  beginning(effort: Effort): Beginning {
    let beginning = NO_BEGINNING;
    withinLimits(() => {
      for (const layers of this.followed) {
        let { loss, costliest } = beginning;
        for (const [trueBelief, masses] of layers.flatMap((layer) => [...layer])) {
          for (const [agent, mass] of masses) {
            effort.check();
            const advantage = trueBelief.advantage(actionOf(trueBelief, agent));
            loss += mass * (agent === null ? advantage : -advantage);
            if (agent !== null) costliest = Math.max(costliest, -advantage);
          }
        }
        beginning = { steps: beginning.steps + 1, loss, costliest };
      }
    });
    return beginning;
  }
}

function add(layer: Layer, trueBelief: ExactBeliefNode, agent: AgentNode | null, mass: number): void {
  const masses = lookUpOrMake(layer, trueBelief, () => new Map<AgentNode | null, number>());
  masses.set(agent, (masses.get(agent) ?? 0) + mass);
}

function actionOf(trueBelief: ExactBeliefNode, agent: AgentNode | null): number {
  return agent === null ? trueBelief.action : agent.decision.action;
}

function stepFrom(policy: Policy, layer: Layer, effort: Effort): { reward: number; next: Layer } {
  const { model } = policy;
  const workspace = workspaceOf(model);
  const leastMass = Math.min(NEGLIGIBLE_MASS, NEGLIGIBLE_EARNINGS / widthOf(rangesOf(policy).earnings));
  const next: Layer = new Map();
  let reward = 0;
  for (const [trueBelief, masses] of layer) {
    for (const [agent, mass] of masses) {
      const action = actionOf(trueBelief, agent);
      reward += mass * trueBelief.reward(action);
      if (isLast(trueBelief.epoch)) continue;
      for (const { percept, probability } of trueBelief.percepts(action)) {
        workspace.work += BRANCH_WORK;
        effort.check();
        const reach = mass * probability * model.discount;
        if (reach >= leastMass) add(next, trueBelief.next(action, percept), agent && agent.next(percept), reach);
      }
    }
  }
  return { reward, next };
}
