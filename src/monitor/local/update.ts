// The Boyen-Koller update as a scalar circuit. Each table of the new belief is exact given the evidence that it hears.
// It hears all that bears on it where that is cheap, and otherwise only the nearest, so the cost follows the model's
// size and not its treewidth. Two kinds of evidence still count where it cannot hear them exactly. Wide evidence, such
// as a count, reaches it by belief propagation. Other evidence that depends on its own variables counts piece by piece,
// as in the factored frontier algorithm (Murphy and Weiss 2001). The rest is left out, and the update says so.

import { type Action, type Conditional, slotSize, valueCount } from '../../model/model.ts';
import { slotsRead } from '../../model/network.ts';
import { nextSlot, type Slot, slotKind, slotVariable } from '../../model/slot.ts';
import { constantTable } from '../../model/table.ts';
import { TooLargeError } from '../../support/errors.ts';
import { lookUpOrMake, oncePer } from '../../support/memo.ts';
import { grouped, listed } from '../../support/words.ts';
import type { StoredTable } from '../approximations/projection.ts';
import { weightedMarginal, type WiredNetwork } from './elimination.ts';
import { type Bearings, bearingsOf, type Evidence, isWide, MAX_HEARD } from './evidence.ts';
import { Propagation, type Setting } from './propagation.ts';
import type { Wire } from './scalar-circuit.ts';
import { distinctShortcuts, type Shortcut } from './shortcuts.ts';
import { likelihoodOf, type Seen, stepNetwork } from './step-network.ts';
import { cutIntoRows, type WiredBelief, wiredDistribution } from './wired-belief.ts';

/** The gates that the tables of one update share equally, which lets a dozen variables hear everything. */
const SHARED_GATES = 12_000;
/** However many tables there are, each may spend this many gates, or this many times what its prediction costs. */
const LEAST_GATES = 300;
const HEARING_FACTOR = 2;
/** Diagram edges visited for each gate that is allowed, before an attempt is given up. */
const WORK_PER_GATE = 40;
/** The most that predicting one table may cost, which is about a tenth of a millisecond. */
const MAX_PREDICTION_GATES = 30_000;
/** For one table under belief propagation: the work of the costliest prediction, for a few values of the hubs. */
const MAX_PROPAGATION_WORK = 4 * WORK_PER_GATE * MAX_PREDICTION_GATES;
/** The wide evidence that reaches one table without depending on its variables. All of it could cost the square. */
const MAX_DISTANT_WIDE = 3;
/** Added to a probability that divides, so that the quotient stays within single precision. */
const LEAST_DIVISOR = 1e-30;

interface WiredUpdate {
  /** In the layout that was asked for. */
  readonly numbers: readonly Wire[];
  /** In proportion to the probability of what each table heard. One is 0 where the percept was held impossible. */
  readonly likelihoods: readonly Wire[];
  /** None where every table heard exactly all that bears on it. */
  readonly shortcuts: readonly Shortcut[];
}

interface Hearing {
  /** The probability of each joint value, and of the evidence. */
  readonly joint: readonly Wire[];
  readonly gates: number;
}

/** Gives each action's update, into a layout. What two actions have in common is compiled once. */
export function updatesOf(
  belief: WiredBelief,
  layout: readonly StoredTable[],
): (action: Action, seen: Seen) => WiredUpdate {
  const { model, circuit } = belief;
  const compiled: Compiled = {
    hearings: new Map(),
    unaffordable: new Set(),
    messages: new Map(),
    propagations: new Map(),
    propagated: new Map(),
    marginals: new Map(),
    numbered: new Map(),
  };
  return (action, seen) => {
    const step = new Step(belief, action, seen, compiled);
    const likelihoods = new Set<Wire>();
    const numbers = layout.flatMap(({ given, heads }) => {
      if (model.states[heads[0]].visible) return seen(nextSlot(heads[0]));
      const gates = Math.max(LEAST_GATES, SHARED_GATES / layout.length);
      const { joint, hasEvidence } = step.posterior([...given, ...heads], gates);
      if (hasEvidence) likelihoods.add(circuit.sum(joint));
      else if (given.length === 0 && !joint.some((wire) => circuit.isGate(wire))) return joint;
      return cutIntoRows(joint, valueCount(model, heads)).flatMap((row) => circuit.normalized(row));
    });
    return { numbers, likelihoods: [...likelihoods], shortcuts: distinctShortcuts(step.shortcuts) };
  };
}

/** What earlier actions found, by keys that are equal for equal computations. */
interface Compiled {
  readonly hearings: Map<string, Hearing>;
  /** Sensors that a table could not afford after one action are not tried again after another. */
  readonly unaffordable: Set<string>;
  readonly messages: Map<string, readonly Wire[]>;
  readonly propagations: Map<number, Propagation>;
  readonly propagated: Map<string, readonly Wire[]>;
  readonly marginals: Map<string, readonly Wire[]>;
  readonly numbered: Map<unknown, number>;
}

class Step {
  readonly shortcuts: Shortcut[] = [];
  private readonly belief: WiredBelief;
  private readonly action: Action;
  private readonly seen: Seen;
  private readonly compiled: Compiled;
  private readonly network: WiredNetwork;
  private readonly bearings: Bearings;
  private readonly setting: Setting;
  private readonly likelihood = oncePer(({ slot, table }: Evidence) =>
    likelihoodOf(this.belief, table, this.seen(slot)),
  );
  private readonly slotKeys = new Map<Slot, number>();
  private readonly evidenceKey = oncePer(({ slot, table }: Evidence) =>
    this.numberOf(`${this.seen(slot).join()} on ${this.tableKey(table)}`),
  );

  constructor(belief: WiredBelief, action: Action, seen: Seen, compiled: Compiled) {
    this.belief = belief;
    this.action = action;
    this.seen = seen;
    this.compiled = compiled;
    this.network = stepNetwork(belief, action, seen);
    this.bearings = bearingsOf(belief, action);
    this.setting = {
      network: this.network,
      isInDoubt: (slot) => this.bearings.causesOf(slot).length > 0,
      marginal: (query, tables) =>
        lookUpOrMake(
          compiled.marginals,
          `${this.keyOf(query, [])} ${tables.map((table) => this.numberOf(table)).join()}`,
          () => weightedMarginal(this.network, query, tables, MAX_PROPAGATION_WORK),
        ),
    };
  }

  /** In proportion to the probability of each joint next value of the variables, and of what was seen. */
  posterior(variables: readonly number[], gates: number): { joint: readonly Wire[]; hasEvidence: boolean } {
    const { circuit } = this.belief;
    const query = variables.map(nextSlot);
    const { evidence, direct } = this.bearings.neighbourhoodOf(variables);
    const own = new Set(evidence.slice(0, Math.min(direct, MAX_HEARD)));
    const { heard, joint: exact } = this.heardExactly(query, evidence.slice(0, MAX_HEARD), own, gates);
    const unheard = evidence.filter((item) => !heard.includes(item));
    const distant = unheard.filter((item) => isWide(item) && !own.has(item)).slice(0, MAX_DISTANT_WIDE);

    let [joint, isFirstWide] = [exact, true];
    const messages: (readonly Wire[])[] = [];
    for (const item of unheard) {
      const isReached = own.has(item) || distant.includes(item);
      const informed = isReached && isWide(item) ? this.propagated(query, isFirstWide ? heard : [], item) : null;
      if (informed === null) {
        if (own.has(item)) messages.push(this.message(query, item));
      } else if (isFirstWide) [joint, isFirstWide] = [informed, false];
      else messages.push(this.gainOver(this.prediction(query).joint, informed));
      this.shortcuts.push({ slot: item.slot, variables, isLeftOut: informed === null && !own.has(item) });
    }
    for (const message of messages) joint = joint.map((wire, at) => circuit.times(wire, message[at]));
    return { joint, hasEvidence: evidence.length > 0 };
  }

  /** Hears twice as much evidence each time, until it has heard all or cannot afford more. */
  private heardExactly(
    query: readonly Slot[],
    evidence: readonly Evidence[],
    own: ReadonlySet<Evidence>,
    gates: number,
  ): { heard: readonly Evidence[]; joint: readonly Wire[] } {
    let best = this.prediction(query);
    const allowed = Math.max(gates, HEARING_FACTOR * best.gates);
    let [queue, count] = [evidence, 0];
    while (count < queue.length) {
      const direct = queue.filter((item) => own.has(item)).length;
      const more = count < direct ? Math.min(direct, 2 * count + 1) : count + Math.max(1, count - direct);
      const heard = queue.slice(0, more);
      const trial = `${query.join()}|${heard.map(({ table }) => this.numberOf(table)).join()}`;
      const wider = this.compiled.unaffordable.has(trial) ? null : this.hearing(query, heard, allowed);
      if (wider !== null) [best, count] = [wider, heard.length];
      else {
        this.compiled.unaffordable.add(trial);
        if (!heard.slice(count).some(isWide)) break;
        // Wide evidence has another way in, and must not hold up what comes after it.
        queue = queue.filter((item, at) => at < count || !isWide(item));
      }
    }
    const heard = queue.slice(0, count);
    if (count < queue.length && heard.some(isWide)) {
      // Nor may it use up the gates with which all the rest could be heard.
      const narrow = evidence.filter((item) => !isWide(item));
      const without = this.heardExactly(query, narrow, own, gates);
      if (without.heard.length === narrow.length) return without;
    }
    return { heard, joint: best.joint };
  }

  private prediction(query: readonly Slot[]): Hearing {
    const predicted = this.hearing(query, [], MAX_PREDICTION_GATES);
    if (predicted !== null) return predicted;
    const names = listed(query.map((slot) => this.belief.model.states[slotVariable(slot)].name));
    throw new TooLargeError(
      `Updating the belief about ${names} after ${this.action.name} takes more than ${grouped(MAX_PREDICTION_GATES)} operations. Keep fewer correlations.`,
    );
  }

  private hearing(query: readonly Slot[], heard: readonly Evidence[], allowed: number): Hearing | null {
    const key = this.keyOf(query, heard);
    return (
      this.compiled.hearings.get(key) ??
      this.unlessTooCostly(() => {
        const joint = weightedMarginal(this.network, query, heard.map(this.likelihood), WORK_PER_GATE * allowed);
        const gates = this.belief.circuit.gatesBehind(joint).size;
        return gates <= allowed ? lookUpOrMake(this.compiled.hearings, key, () => ({ joint, gates })) : null;
      })
    );
  }

  /** The posterior given some evidence exactly and one wide piece roughly. Null where even that costs too much. */
  private propagated(query: readonly Slot[], heard: readonly Evidence[], wide: Evidence): readonly Wire[] | null {
    const { propagations, propagated, unaffordable } = this.compiled;
    const trial = `${this.numberOf(wide.table)} by propagation`;
    if (unaffordable.has(trial)) return null;
    const joint = this.unlessTooCostly(() =>
      lookUpOrMake(propagated, this.keyOf(query, [...heard, wide]), () =>
        lookUpOrMake(
          propagations,
          this.evidenceKey(wide),
          () => new Propagation(this.setting, wide, this.likelihood(wide)),
        ).posterior(this.setting, query, heard.map(this.likelihood)),
      ),
    );
    if (joint === null) unaffordable.add(trial);
    return joint;
  }

  /** The likelihood that turns the prior into the posterior. */
  private gainOver(prior: readonly Wire[], posterior: readonly Wire[]): Wire[] {
    const { circuit } = this.belief;
    const gains = posterior.map((wire, at) =>
      circuit.ratio(wire, circuit.sum([prior[at], circuit.constant(LEAST_DIVISOR)])),
    );
    // Unlike `normalized`, this keeps the zeros that tell of an impossible percept.
    const total = circuit.sum(gains);
    return gains.map((gain) => circuit.ratio(gain, total));
  }

  /**
   * The likelihood of one piece of evidence for each joint value. The variables between the query and the evidence
   * follow their tables, and the others are as they are predicted.
   */
  private message(query: readonly Slot[], item: Evidence): readonly Wire[] {
    const { model, circuit } = this.belief;
    const conditionalAt = (slot: Slot): Conditional => {
      const size = slotSize(model, slot);
      if (query.includes(slot))
        return constantTable(wiredDistribution(circuit, Array<Wire>(size).fill(circuit.constant(1 / size))));
      if (slotKind(slot) === 'current' || this.bearings.causesOf(slot).some((cause) => query.includes(cause)))
        return this.network.conditionalAt(slot);
      return constantTable(wiredDistribution(circuit, this.prediction([slot]).joint));
    };
    return lookUpOrMake(this.compiled.messages, this.keyOf(query, [item]), () =>
      weightedMarginal({ model, circuit, conditionalAt }, query, [this.likelihood(item)]),
    );
  }

  private unlessTooCostly<Result>(compile: () => Result): Result | null {
    try {
      return compile();
    } catch (error) {
      if (error instanceof TooLargeError && !this.belief.circuit.isFull) return null;
      throw error;
    }
  }

  private keyOf(query: readonly Slot[], heard: readonly Evidence[]): string {
    return `${query.map((slot) => this.slotKey(slot)).join()}|${heard.map(this.evidenceKey).join()}`;
  }

  private slotKey(slot: Slot): number {
    if (slotKind(slot) === 'current') return ~slot;
    return lookUpOrMake(this.slotKeys, slot, () => {
      const variable = slotVariable(slot);
      const { visible } = this.belief.model.states[variable];
      return this.numberOf(
        `${slot} ${visible ? this.seen(slot).join() : this.tableKey(this.action.transitions[variable])}`,
      );
    });
  }

  private tableKey(table: Conditional | null): string {
    return table === null
      ? ''
      : `${this.numberOf(table)} ${slotsRead(table)
          .map((slot) => this.slotKey(slot))
          .join()}`;
  }

  private numberOf(item: unknown): number {
    const { numbered } = this.compiled;
    return lookUpOrMake(numbered, item, () => numbered.size);
  }
}
