// One history, seen by two agents. The approximate one acts, unless the user does, and
// the exact one says what it would do in its place.
// On a model too large for that, the reference monitor plays the exact one's part.
import { availableVectors } from '../../agent/available.ts';
import { choose } from '../../agent/choice.ts';
import { decide, type Decision, intend, nextDecision } from '../../agent/decision.ts';
import { epochAfter, isLast, setAt } from '../../agent/epoch.ts';
import { agentBelief, type MonitorOptions } from '../../agent/monitor.ts';
import type { ReferenceMonitor } from '../../evaluate/measurements.ts';
import { keptMarginals } from '../../model/approximation.ts';
import type { Action } from '../../model/model.ts';
import { tieTolerance } from '../../model/precision.ts';
import type { Policy } from '../../model/value-function.ts';
import { dot } from '../../model/vector-math.ts';
import type { Belief } from '../../monitor/belief.ts';
import { type LikelyPercept, possiblePercepts } from '../../monitor/inference/action-network.ts';
import { possibleStarts } from '../../monitor/inference/initial-network.ts';
import { ImpossibleObservationError, type Percept } from '../../monitor/percept.ts';
import { drawStart } from '../../monitor/simulator.ts';
import { projectionOf } from '../../schemes/marginals.ts';
import { unlessTooLarge } from '../../support/errors.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { type Random, seededRandom } from '../../support/random.ts';
import { drawnPercept } from './drawn-percept.ts';
import { decisionAtOutset, type Outset } from './outset.ts';
import { likeliestFirst, perceptNamer } from './percepts.ts';

interface ExactView {
  readonly belief: Belief;
  /** The best vector at the exact belief. A tie goes to the approximate agent's vector, and then to its action. */
  readonly vector: number;
  readonly action: number;
  /** By how much it beats the approximate agent's vector there. */
  readonly loss: number;
}

export interface Step {
  readonly previous: Step | null;
  readonly depth: number;
  /** What was seen just before this decision. */
  readonly percept: Percept;
  readonly agent: Decision;
  /** The agent's action, unless the user has chosen another. */
  readonly taken: number;
  /** Null where exact monitoring is out of reach. */
  readonly exact: ExactView | null;
}

export function differs({ agent, exact }: Step): boolean {
  return exact !== null && exact.action !== agent.action;
}

/** Oldest first. */
export function stepsTo(last: Step | null): Step[] {
  const steps: Step[] = [];
  for (let step = last; step !== null; step = step.previous) steps.push(step);
  return steps.reverse();
}

/** A step of null stands for the epoch before the first decision, when the visible variables are yet to be seen. */
export class Stepper {
  readonly policy: Policy;
  readonly reference: ReferenceMonitor;
  readonly #monitor: MonitorOptions;
  readonly #outset: Outset;
  readonly #options = new WeakMap<object, LikelyPercept[] | null>();
  #random: Random = seededRandom(0);

  constructor(
    policy: Policy,
    monitor: MonitorOptions,
    outset: Outset = {},
    reference: ReferenceMonitor = { kind: 'exact' },
  ) {
    this.policy = policy;
    this.reference = reference;
    this.#monitor = monitor;
    this.#outset = outset;
  }

  actionAt(step: Step | null): Action | null {
    return step && this.policy.model.actions[step.taken];
  }

  /** What can be seen next, the likeliest first. Null where that is too much to list. */
  options(step: Step | null): LikelyPercept[] | null {
    return lookUpOrMake(this.#options, step ?? this, () => this.#listed(step));
  }

  /** What was seen just before the step, in a few words. */
  seenText({ previous, percept }: Step): string {
    return perceptNamer(this.policy.model, this.actionAt(previous), this.options(previous))(percept);
  }

  #listed(step: Step | null): LikelyPercept[] | null {
    if (step !== null && isLast(step.agent)) return [];
    const listed = unlessTooLarge(() => {
      if (step === null) return possibleStarts(this.policy.model, this.#outset.initial);
      const { network } = step.exact?.belief ?? step.agent.belief;
      return network && possiblePercepts(network, this.actionAt(step)!);
    });
    return listed && likeliestFirst(listed);
  }

  /** Throws ImpossibleObservationError where either agent rules the percept out. */
  next(previous: Step | null, percept: Percept): Step {
    const { policy } = this;
    const depth = previous === null ? 0 : previous.depth + 1;
    // Each step has random numbers of its own, so that a particle filter makes the same of the same history.
    this.#random = seededRandom(0, depth);
    const start = { visible: percept, initial: this.#outset.initial };
    const agent =
      previous === null
        ? decisionAtOutset(policy, this.#monitor, this.#outset, percept, () => this.#random())
        : this.#decisionAfter(previous, percept);
    const exact = unlessTooLarge(() => {
      if (previous === null)
        return this.#exactView(
          agent,
          agentBelief(policy, this.reference, start, () => this.#random()),
        );
      return previous.exact && this.#exactView(agent, previous.exact.belief.updated(this.actionAt(previous)!, percept));
    });
    return { previous, depth, percept, agent, taken: agent.action, exact };
  }

  /** After another action than its own, the agent has no plan to follow, and intends the best one at its new belief. */
  #decisionAfter({ agent, taken }: Step, percept: Percept): Decision {
    const { policy } = this;
    if (taken === agent.action) return nextDecision(policy, agent, percept);
    const belief = agent.belief.updated(policy.model.actions[taken], percept);
    return decide(policy, intend(policy, epochAfter(policy, agent, belief.visible), belief));
  }

  /** Something that can be seen after the step, by its chance. */
  drawn(step: Step | null, random: Random): Percept {
    const { model, plans } = this.policy;
    if (step === null) return drawStart(model, random, this.#outset.initial);
    const { stage, set, intended, belief } = step.agent;
    const { approximation } = plans[stage][set][intended];
    const action = this.actionAt(step)!;
    if (step.exact !== null && this.reference.kind === 'projected') {
      return drawnPercept(model, step.exact.belief, this.reference.marginals, action, random);
    }
    return drawnPercept(model, belief, keptMarginals(approximation), action, random);
  }

  #exactView(agent: Decision, updated: Belief): ExactView {
    const { reference } = this;
    const set = setAt(this.policy, agent);
    const belief =
      reference.kind === 'projected' ? updated.simplified(projectionOf(reference.marginals), set) : updated;
    const { vectors } = set;
    const blocks = belief.byColumn(set);
    const switchSet = [...vectors.keys()].filter((index) => vectors[index].action === agent.action);
    const available = availableVectors(this.policy.model, set, agent.stagesToGo, belief.visible);
    const preference = { intended: agent.executed, switchSet, confined: false, available };
    const vector = choose(this.policy.model, set, blocks, preference);
    const loss = dot(vectors[vector].values, blocks) - dot(vectors[agent.executed].values, blocks);
    return {
      belief,
      vector,
      action: vectors[vector].action,
      loss: loss > tieTolerance(this.policy.model, set) ? loss : 0,
    };
  }
}

/** The same history, as far as it is possible for this stepper. With nothing to see first, the run has begun. */
export function retraced(stepper: Stepper, last: Step | null): Step | null {
  let step: Step | null = null;
  try {
    for (const { percept, agent, taken } of stepsTo(last)) {
      step = stepper.next(step, percept);
      if (taken !== agent.action) step = { ...step, taken };
      else if (step.taken !== taken) break;
    }
  } catch (error) {
    if (!(error instanceof ImpossibleObservationError)) throw error;
  }
  const options = step === null ? stepper.options(null) : null;
  return options?.length === 1 ? stepper.next(null, options[0].percept) : step;
}

export function referenceWord(reference: ReferenceMonitor): 'exact' | 'reference' {
  return reference.kind === 'exact' || (reference.kind === 'projected' && reference.isExact) ? 'exact' : 'reference';
}
