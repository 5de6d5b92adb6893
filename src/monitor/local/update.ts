// The Boyen-Koller update as a scalar circuit. Each table of the new belief is exact given the evidence that it hears.
// It hears all that bears on it where that is cheap, and otherwise only the nearest, so the cost follows the model's
// size and not its treewidth. Sensors of its own variables that it cannot hear exactly still count, each by itself, as
// in the factored frontier algorithm (Murphy and Weiss 2001).

import { type Action, type Conditional, slotSize, valueCount } from '../../model/model.ts';
import { slotsRead } from '../../model/network.ts';
import { nextSlot, type Slot, slotKind, slotVariable } from '../../model/slot.ts';
import { constantTable } from '../../model/table.ts';
import { TooLargeError } from '../../support/errors.ts';
import { lookUpOrMake, oncePer } from '../../support/memo.ts';
import { grouped, listed } from '../../support/words.ts';
import type { StoredTable } from '../approximations/projection.ts';
import { weightedMarginal, type WiredNetwork } from './elimination.ts';
import { type Evidence, MAX_HEARD, neighbourhoods } from './evidence.ts';
import type { Wire } from './scalar-circuit.ts';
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

interface WiredUpdate {
  /** In the layout that was asked for. */
  readonly numbers: readonly Wire[];
  /** In proportion to the probability of what each table heard. One is 0 where the percept was held impossible. */
  readonly likelihoods: readonly Wire[];
  /** Whether every table heard all that bears on it. */
  readonly isExact: boolean;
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
  const compiled: Compiled = { hearings: new Map(), unaffordable: new Set(), messages: new Map(), numbered: new Map() };
  return (action, seen) => {
    const step = new Step(belief, action, seen, compiled);
    const neighbourhoodOf = neighbourhoods(belief, action);
    const likelihoods = new Set<Wire>();
    const numbers = layout.flatMap(({ given, heads }) => {
      if (model.states[heads[0]].visible) return seen(nextSlot(heads[0]));
      const query = [...given, ...heads].map(nextSlot);
      const { evidence, direct } = neighbourhoodOf([...given, ...heads]);
      const joint = step.posterior(query, evidence, direct, Math.max(LEAST_GATES, SHARED_GATES / layout.length));
      if (evidence.length > 0) likelihoods.add(circuit.sum(joint));
      else if (given.length === 0 && !joint.some((wire) => circuit.isGate(wire))) return joint;
      return cutIntoRows(joint, valueCount(model, heads)).flatMap((row) => circuit.normalized(row));
    });
    return { numbers, likelihoods: [...likelihoods], isExact: step.isExact };
  };
}

/** What earlier actions found, by keys that are equal for equal computations. */
interface Compiled {
  readonly hearings: Map<string, Hearing>;
  /** Sensors that a table could not afford after one action are not tried again after another. */
  readonly unaffordable: Set<string>;
  readonly messages: Map<string, readonly Wire[]>;
  readonly numbered: Map<unknown, number>;
}

class Step {
  isExact = true;
  private readonly belief: WiredBelief;
  private readonly action: Action;
  private readonly seen: Seen;
  private readonly compiled: Compiled;
  private readonly network: WiredNetwork;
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
  }

  /** Hears twice as much evidence each time, until it has heard all or cannot afford more. */
  posterior(query: readonly Slot[], evidence: readonly Evidence[], direct: number, gates: number): readonly Wire[] {
    let best = this.prediction(query);
    const allowed = Math.max(gates, HEARING_FACTOR * best.gates);
    let count = 0;
    while (count < evidence.length) {
      const more = count < direct ? Math.min(direct, 2 * count + 1) : count + Math.max(1, count - direct);
      const heard = evidence.slice(0, more);
      const trial = `${query.join()}|${heard.map(({ table }) => this.numberOf(table)).join()}`;
      const wider = this.compiled.unaffordable.has(trial) ? null : this.hearing(query, heard, allowed);
      if (wider === null) {
        this.compiled.unaffordable.add(trial);
        break;
      }
      [best, count] = [wider, heard.length];
    }
    if (count < evidence.length || count === MAX_HEARD) this.isExact = false;
    const { circuit } = this.belief;
    return evidence
      .slice(count, direct)
      .map((item) => this.message(query, item))
      .reduce((joint, message) => joint.map((wire, at) => circuit.times(wire, message[at])), best.joint);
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
    const { circuit } = this.belief;
    const key = this.keyOf(query, heard);
    const known = this.compiled.hearings.get(key);
    if (known !== undefined) return known;
    try {
      const likelihoods = heard.map(({ slot, table }) => likelihoodOf(this.belief, table, this.seen(slot)));
      const joint = weightedMarginal(this.network, query, likelihoods, WORK_PER_GATE * allowed);
      const gates = circuit.gatesBehind(joint).size;
      return gates <= allowed ? lookUpOrMake(this.compiled.hearings, key, () => ({ joint, gates })) : null;
    } catch (error) {
      if (error instanceof TooLargeError && !circuit.isFull) return null;
      throw error;
    }
  }

  /** The likelihood of one piece of evidence for each joint value, with the other variables as they are predicted. */
  private message(query: readonly Slot[], item: Evidence): readonly Wire[] {
    const { model, circuit } = this.belief;
    const conditionalAt = (slot: Slot): Conditional => {
      if (slotKind(slot) === 'current') return this.network.conditionalAt(slot);
      const size = slotSize(model, slot);
      const wires = query.includes(slot)
        ? Array<Wire>(size).fill(circuit.constant(1 / size))
        : this.prediction([slot]).joint;
      return constantTable(wiredDistribution(circuit, wires));
    };
    return lookUpOrMake(this.compiled.messages, this.keyOf(query, [item]), () =>
      weightedMarginal({ model, circuit, conditionalAt }, query, [
        likelihoodOf(this.belief, item.table, this.seen(item.slot)),
      ]),
    );
  }

  private keyOf(query: readonly Slot[], heard: readonly Evidence[]): string {
    return `${query.map((slot) => this.slotKey(slot)).join()}|${heard.map(this.evidenceKey).join()}`;
  }

  private slotKey(slot: Slot): number {
    if (slotKind(slot) === 'current') return -1;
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
