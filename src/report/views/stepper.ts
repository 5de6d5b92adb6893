// One history, seen by two agents. The approximate one acts, and the exact one says what it would do in its place.
import type { Action } from '../../model/model.ts';
import type { SparseBelief } from '../../model/sparse-belief.ts';
import type { Policy } from '../../model/value-function.ts';
import { dot } from '../../model/vector-math.ts';
import { choose, tieTolerance } from '../../agent/choice.ts';
import { type Decision, firstDecision, nextDecision } from '../../agent/decision.ts';
import { isLast, setAt } from '../../agent/epoch.ts';
import { type LikelyPercept, possiblePercepts } from '../../monitor/inference/action-network.ts';
import { possibleStarts } from '../../monitor/inference/initial-network.ts';
import { unlessTooLarge } from '../../evaluate/effort.ts';
import type { Belief } from '../../monitor/belief.ts';
import { agentBelief, type MonitorOptions, startBelief } from '../../agent/monitor.ts';
import type { Percept } from '../../monitor/percept.ts';
import { numberText } from '../../present/numbers.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { type Random, seededRandom } from '../../support/random.ts';
import { likeliestFirst, perceptNamer } from './percepts.ts';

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
  readonly #monitor: MonitorOptions;
  readonly #initial: SparseBelief | undefined;
  readonly #options = new WeakMap<object, LikelyPercept[] | null>();
  #random: Random = seededRandom(0);

  constructor(policy: Policy, monitor: MonitorOptions, initial?: SparseBelief) {
    this.policy = policy;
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
      if (previous === null) return this.#exactView(agent, startBelief(policy.model, { kind: 'exact' }, start));
      return previous.exact && this.#exactView(agent, previous.exact.belief.updated(this.actionAt(previous)!, percept));
    });
    return { previous, depth, percept, agent, exact };
  }

  #exactView(agent: Decision, belief: Belief): ExactView {
    const set = setAt(this.policy, agent);
    const { vectors } = set;
    const blocks = belief.byColumn(set);
    const switchSet = [...vectors.keys()].filter((index) => vectors[index].action === agent.action);
    const vector = choose(this.policy.model, set, blocks, { intended: agent.executed, switchSet, confined: false });
    const loss = dot(vectors[vector].values, blocks) - dot(vectors[agent.executed].values, blocks);
    return {
      belief,
      vector,
      action: vectors[vector].action,
      loss: loss > tieTolerance(this.policy.model, set) ? loss : 0,
    };
  }
}

export function stepVerdict({ model, valueFunction }: Policy, step: Step): string {
  const { agent, exact } = step;
  const taken = model.actions[agent.action].name;
  if (exact === null) return `The approximate agent takes ${taken}. The exact belief is too large to follow this far.`;
  const loss = `${valueFunction.origin === 'exact' ? '' : 'an estimated '}${numberText(exact.loss, 4)}`;
  if (differs(step)) {
    const best = model.actions[exact.action].name;
    return `The agents differ: the exact one takes ${best}, and the approximate one takes ${taken}. That loses ${loss}.`;
  }
  if (exact.loss === 0) return `Both agents take ${taken}.`;
  return `Both agents take ${taken}, but the approximate one has a plan in mind that is worse by ${loss}.`;
}
