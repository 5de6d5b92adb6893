// Belief propagation (Pearl 1988) from one wide piece of evidence, such as a count, back to all its causes. The parents of
// each table are taken to be independent, so one pass along its diagram and one back give a message to each of them.
// Parents with a common cause are far from independent, so the pass is made for each joint value of such causes, the
// *hubs*, as in cutset conditioning. It is exact where no loop is left once the hubs are given.

import { slotSize } from '../../model/model.ts';
import { slotsRead } from '../../model/network.ts';
import { type Slot, slotKind } from '../../model/slot.ts';
import { type Table, tabulate } from '../../model/table.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import type { WiredNetwork } from './elimination.ts';
import type { Evidence } from './evidence.ts';
import type { Wire } from './scalar-circuit.ts';
import { type TableMessages, tableMessages } from './table-messages.ts';
import { cutIntoRows } from './wired-belief.ts';

/** A hub has more children than a link in a chain has, and than this share of what the evidence combines. */
const CHAIN_CHILDREN = 3;
const HUB_SHARE = 1 / 3;
/** The hubs' joint values, each of which costs a pass. */
const MAX_PASSES = 8;
/** The nearest messages that one table takes in. The product of many more could underflow single precision. */
const MAX_MESSAGES = 16;
/** A table that holds this share of a sensor's parents gets one message for all, in which they explain each other away. */
const JOINT_SHARE = 1 / 4;

/** One action's step. */
export interface Setting {
  readonly network: WiredNetwork;
  isInDoubt(slot: Slot): boolean;
  /** `weightedMarginal`, remembered. */
  marginal(query: readonly Slot[], tables: readonly Table<Wire>[]): readonly Wire[];
}

/** A wire for each joint value of the hubs, and within that for each value of some slots. */
type ByPass = readonly (readonly Wire[])[];

/** It serves every action under which the evidence and its causes are the same. */
export class Propagation {
  private readonly setting: Setting;
  private readonly source: Slot;
  private readonly likelihood: Table<Wire>;
  /** Of each cause in doubt, among the causes and the evidence. */
  private readonly children = new Map<Slot, Slot[]>();
  private readonly hubs: readonly Slot[];
  /** The probability of each joint value of the hubs, given the evidence. All are 0 if that is impossible. */
  private readonly shares: readonly Wire[];
  private readonly priors = new Map<Slot, ByPass>();
  private readonly passes = new Map<Slot, readonly TableMessages[]>();
  private readonly tables = new Map<string, Table<Wire>>();

  constructor(setting: Setting, { slot: source, breadth }: Evidence, likelihood: Table<Wire>) {
    const { circuit } = setting.network;
    this.setting = setting;
    this.source = source;
    this.likelihood = likelihood;
    const note = (child: Slot, table: Table<unknown>): void => {
      for (const parent of slotsRead(table))
        if (setting.isInDoubt(parent)) lookUpOrMake(this.children, parent, () => []).push(child);
    };
    note(source, likelihood);
    for (const cause of this.children.keys()) note(cause, setting.network.conditionalAt(cause));
    this.hubs = this.commonCauses(Math.max(CHAIN_CHILDREN, HUB_SHARE * breadth));
    const means = this.passesThrough(source).map(({ mean }) => mean);
    const weights = setting.marginal(this.hubs, []).map((prior, pass) => circuit.times(prior, means[pass]));
    const total = circuit.sum(weights);
    this.shares = weights.map((weight) => circuit.ratio(weight, total));
  }

  /** The probability of each joint value of the query, times the expectation of the other tables, given the evidence. */
  posterior(step: Setting, query: readonly Slot[], others: readonly Table<Wire>[]): Wire[] {
    const { circuit } = step.network;
    const messages = this.messagesInto(step, query);
    const jointWith = (tables: readonly Table<Wire>[]): ByPass =>
      this.byPass(step.marginal([...this.hubs, ...query], tables));
    // Messages have no common scale across the passes, so each pass is rescaled to its share.
    const totals = jointWith(messages).map((row) => circuit.sum(row));
    const joint = jointWith([...messages, ...others]);
    return joint[0].map((_, cell) =>
      circuit.dot(
        this.shares,
        joint.map((row, pass) => circuit.ratio(row[cell], totals[pass])),
      ),
    );
  }

  /** What the query and its ancestors are told by their other children. */
  private messagesInto(step: Setting, query: readonly Slot[]): Table<Wire>[] {
    const region = new Set(query.filter(step.isInDoubt));
    for (const slot of region) {
      for (const parent of slotsRead(step.network.conditionalAt(slot))) if (step.isInDoubt(parent)) region.add(parent);
    }
    const read = query.filter((slot) => !this.hubs.includes(slot) && this.children.get(slot)?.includes(this.source));
    const together = read.length >= Math.max(2, JOINT_SHARE * slotsRead(this.likelihood).length) ? read : [];
    const messages = together.length > 0 ? [this.jointMessage(together)] : [];
    for (const slot of region) {
      if (messages.length === MAX_MESSAGES) break;
      const senders = this.sendersTo(slot).filter((child) =>
        child === this.source ? !together.includes(slot) : !region.has(child),
      );
      if (senders.length > 0 && !this.hubs.includes(slot))
        messages.push(this.tableOver([slot], senders, () => this.productAt(slot, senders)));
    }
    return messages;
  }

  private jointMessage(slots: readonly Slot[]): Table<Wire> {
    return this.tableOver(slots, [this.source], () =>
      this.passesThrough(this.source).map((pass) => this.setting.network.circuit.normalized(pass.toAll(slots))),
    );
  }

  private tableOver(slots: readonly Slot[], senders: readonly Slot[], make: () => ByPass): Table<Wire> {
    return lookUpOrMake(this.tables, `${slots.join()} from ${senders.join()}`, () => {
      const [scope, wires] = [[...this.hubs, ...slots], make().flat()];
      const sizes = scope.map((slot) => slotSize(this.setting.network.model, slot));
      return tabulate(scope, sizes, (_, cell) => wires[cell]);
    });
  }

  /** A hub is given in each pass, so it has nothing to pass on. */
  private sendersTo(slot: Slot): Slot[] {
    return (this.children.get(slot) ?? []).filter((child) => !this.hubs.includes(child));
  }

  /** The product of some children's messages. It is rescaled at each factor, so that it never underflows. */
  private productAt(slot: Slot, senders: readonly Slot[]): ByPass {
    const { model, circuit } = this.setting.network;
    const ones = Array<Wire>(slotSize(model, slot)).fill(circuit.one);
    return this.passesThrough(this.source).map((_, pass) =>
      senders.reduce((product, child) => {
        const message = this.passesThrough(child)[pass].to(slot);
        return circuit.normalized(product.map((wire, value) => circuit.times(wire, message[value])));
      }, ones),
    );
  }

  private passesThrough(slot: Slot): readonly TableMessages[] {
    return lookUpOrMake(this.passes, slot, () => {
      const { network } = this.setting;
      const through = (shape: Table<unknown>, leaves: readonly Wire[], pass: number): TableMessages =>
        tableMessages(network, shape, leaves, (parent) => this.priorOf(parent)[pass]);
      if (slot === this.source) {
        return this.setting
          .marginal(this.hubs, [])
          .map((_, pass) => through(this.likelihood, this.likelihood.leaves, pass));
      }
      const table = network.conditionalAt(slot);
      return this.productAt(slot, this.sendersTo(slot)).map((message, pass) =>
        through(
          table,
          table.leaves.map(({ values, probabilities }) =>
            network.circuit.dot(
              probabilities,
              values.map((value) => message[value]),
            ),
          ),
          pass,
        ),
      );
    });
  }

  private priorOf(slot: Slot): ByPass {
    const { network, marginal } = this.setting;
    return lookUpOrMake(this.priors, slot, () =>
      this.byPass(marginal([...this.hubs, slot], [])).map((row) => network.circuit.normalized(row)),
    );
  }

  private byPass(wires: readonly Wire[]): ByPass {
    return cutIntoRows(wires, wires.length / this.passCount(this.hubs));
  }

  private passCount(hubs: readonly Slot[]): number {
    return hubs.reduce((count, hub) => count * slotSize(this.setting.network.model, hub), 1);
  }

  /** The causes with the most children, either within the belief or within the step. */
  private commonCauses(fewChildren: number): Slot[] {
    const ranked = [...this.children]
      .map(([slot, children]) => {
        const inBelief = children.filter((child) => slotKind(child) === 'current').length;
        return { slot, count: Math.max(inBelief, children.length - inBelief) };
      })
      .filter(({ count }) => count > fewChildren)
      .sort((a, b) => b.count - a.count);
    const hubs: Slot[] = [];
    for (const { slot } of ranked) if (this.passCount([...hubs, slot]) <= MAX_PASSES) hubs.push(slot);
    return hubs;
  }
}
