// One history, seen by two agents. The approximate one acts, and the exact one says what it would do in its place.
// On a model too large for that, the reference monitor plays the exact one's part.
import type { Action } from '../../model/model.ts';
import type { SparseBelief } from '../../model/sparse-belief.ts';
import type { Policy } from '../../model/value-function.ts';
import { dot } from '../../model/vector-math.ts';
import { availableVectors } from '../../agent/available.ts';
import { choose, tieTolerance } from '../../agent/choice.ts';
import { type Decision, firstDecision, nextDecision } from '../../agent/decision.ts';
import { isLast, setAt } from '../../agent/epoch.ts';
import { type LikelyPercept, possiblePercepts } from '../../monitor/inference/action-network.ts';
import { possibleStarts } from '../../monitor/inference/initial-network.ts';
import { unlessTooLarge } from '../../evaluate/effort.ts';
import type { ReferenceMonitor } from '../../evaluate/measurements.ts';
import type { Belief } from '../../monitor/belief.ts';
import { agentBelief, type MonitorOptions } from '../../agent/monitor.ts';
import type { Percept } from '../../monitor/percept.ts';
import { drawStart } from '../../monitor/simulator.ts';
import { numberText } from '../../present/numbers.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { type Random, seededRandom } from '../../support/random.ts';
import { drawnPercept } from './drawn-percept.ts';
import { likeliestFirst, perceptNamer } from './percepts.ts';
import { projectionOf } from '../../schemes/marginals.ts';

export interface ExactView {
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
  readonly #initial: SparseBelief | undefined;
  readonly #options = new WeakMap<object, LikelyPercept[] | null>();
  #random: Random = seededRandom(0);

  constructor(
    policy: Policy,
    monitor: MonitorOptions,
    initial?: SparseBelief,
    reference: ReferenceMonitor = { kind: 'exact' },
  ) {
    this.policy = policy;
    this.reference = reference;
    this.#monitor = monitor;
    this.#initial = initial;
  }

  actionAt(step: Step | null): Action | null {
    return step && this.policy.model.actions[step.agent.action];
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
      if (step === null) return possibleStarts(this.policy.model, this.#initial);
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
    const start = { visible: percept, initial: this.#initial };
    const agent =
      previous === null
        ? firstDecision(
            policy,
            agentBelief(policy, this.#monitor, start, () => this.#random()),
          )
        : nextDecision(policy, previous.agent, percept);
    const exact = unlessTooLarge(() => {
      if (previous === null)
        return this.#exactView(
          agent,
          agentBelief(policy, this.reference, start, () => this.#random()),
        );
      return previous.exact && this.#exactView(agent, previous.exact.belief.updated(this.actionAt(previous)!, percept));
    });
    return { previous, depth, percept, agent, exact };
  }

  /** Something that can be seen after the step, by its chance. */
  drawn(step: Step | null, random: Random): Percept {
    const { model, plans } = this.policy;
    if (step === null) return drawStart(model, random, this.#initial);
    const { stage, set, intended, belief } = step.agent;
    const { approximation } = plans[stage][set][intended];
    const action = this.actionAt(step)!;
    if (step.exact !== null && this.reference.kind === 'projected') {
      return drawnPercept(model, step.exact.belief, this.reference.marginals, action, random);
    }
    return drawnPercept(
      model,
      belief,
      approximation.kind === 'projection' ? approximation.marginals : [],
      action,
      random,
    );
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

export function referenceWord(reference: ReferenceMonitor): 'exact' | 'reference' {
  return reference.kind === 'exact' || (reference.kind === 'projected' && reference.isExact) ? 'exact' : 'reference';
}

export function stepVerdict(
  { model, valueFunction }: Policy,
  step: Step,
  other: 'exact' | 'reference' = 'exact',
): string {
  const { agent, exact } = step;
  const taken = model.actions[agent.action].name;
  if (exact === null)
    return `The approximate agent takes ${taken}. The ${other} belief is too large to follow this far.`;
  const loss = `${valueFunction.origin === 'exact' ? '' : 'an estimated '}${numberText(exact.loss, 4)}`;
  if (differs(step)) {
    const best = model.actions[exact.action].name;
    return `The agents differ: the ${other} one takes ${best}, and the approximate one takes ${taken}. That loses ${loss}.`;
  }
  if (exact.loss === 0) return `Both agents take ${taken}.`;
  return `Both agents take ${taken}, but the approximate one has a plan in mind that is worse by ${loss}.`;
}
