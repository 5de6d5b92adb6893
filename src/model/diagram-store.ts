// Algebraic decision diagrams over multi-valued slots (Bahar et al. 1993). A diagram's size follows the distinctions
// that its function makes under the store's order, and is exponential where there is no structure. Nothing is freed
// within a store: take results out as tables, and drop the store.

import type { Deadline } from '../support/deadline.ts';
import { TooLargeError } from '../support/errors.ts';
import { lookUpOrMake } from '../support/memo.ts';
import { WorkCounter } from '../support/work-counter.ts';
import { NodePool } from './node-pool.ts';
import type { Slot } from './slot.ts';
import type { Table, TableNode, TableRef } from './table.ts';

/** A function from slots to numbers, within one store. Equal functions are equal numbers. */
export type Diagram = number;

type Meter = Pick<WorkCounter, 'spend'>;

interface StoreOptions {
  readonly sizeOf: (slot: Slot) => number;
  /** From the top. A slot that is not listed goes to the bottom when it is first used. */
  readonly order?: readonly Slot[];
  /** The edges that operations may visit in all, which bounds time and memory. Past it they throw TooLargeError. */
  readonly maxWork?: number;
  readonly deadline?: Deadline;
  /** Counts the edges in place of those two, where many stores share one limit. That must keep each below 2^25 nodes. */
  readonly meter?: Meter;
}

/** Also keeps references within ±2^25, so that two of them make one exact key. */
const MAX_WORK = 2 ** 24;
const LEAF_LEVEL = 2 ** 30;

export class DiagramStore {
  private readonly options: StoreOptions;
  private readonly nodes = new NodePool();
  private readonly leafValues: number[] = [];
  private readonly leafRefs = new Map<number, Diagram>();
  private readonly slots: Slot[] = [];
  private readonly sizes: number[] = [];
  private readonly levels = new Map<Slot, number>();
  private readonly work: Meter;

  constructor(options: StoreOptions) {
    this.options = options;
    const refuse = (spent: number): never => {
      throw new TooLargeError(`a decision diagram grew to ${this.nodes.count} nodes in ${spent} steps`);
    };
    this.work =
      options.meter ?? new WorkCounter(Math.min(options.maxWork ?? MAX_WORK, MAX_WORK), refuse, options.deadline);
    for (const slot of options.order ?? []) this.levelOfSlot(slot);
  }

  constant(value: number): Diagram {
    let leaf = this.leafRefs.get(value);
    if (leaf === undefined) this.leafRefs.set(value, (leaf = ~(this.leafValues.push(value + 0) - 1)));
    return leaf;
  }

  /** The slot's value index. */
  variable(slot: Slot): Diagram {
    return this.expand(this.levelOfSlot(slot), (value) => this.constant(value));
  }

  /** The value of a constant diagram, and undefined for any other. */
  constantValue(diagram: Diagram): number | undefined {
    return diagram < 0 ? this.leafValues[~diagram] : undefined;
  }

  /** `children[v]` where the slot has the value v. The children may test any slots, this one too. */
  branch(slot: Slot, children: readonly Diagram[]): Diagram {
    const level = this.levelOfSlot(slot);
    let known: Map<string, Diagram> | undefined;
    const visit = (cases: readonly Diagram[]): Diagram => {
      const top = Math.min(this.topLevel(cases), level);
      if (top === level) return this.expand(level, (value) => this.cofactor(cases[value], level, value));
      if (cases.every((diagram) => diagram === cases[0])) return cases[0];
      this.spend(cases.length);
      return lookUpOrMake((known ??= new Map()), cases.join(), () =>
        this.expand(top, (value) => visit(cases.map((diagram) => this.cofactor(diagram, top, value)))),
      );
    };
    return visit(children);
  }

  map(diagram: Diagram, convert: (value: number) => number): Diagram {
    return this.rebuild(diagram, LEAF_LEVEL, (leaf) => this.constant(convert(this.leafValues[~leaf])));
  }

  /** Applies the operation at every joint value. */
  combine(left: Diagram, right: Diagram, operation: (left: number, right: number) => number): Diagram {
    const known = new Map<number, Diagram>();
    const visit = (a: Diagram, b: Diagram): Diagram =>
      lookUpOrMake(known, a * 2 ** 26 + b, () => {
        if (a < 0 && b < 0) return this.constant(operation(this.leafValues[~a], this.leafValues[~b]));
        const top = Math.min(this.levelOf(a), this.levelOf(b));
        return this.expand(top, (value) => visit(this.cofactor(a, top, value), this.cofactor(b, top, value)));
      });
    return visit(left, right);
  }

  /** Like `combine`, for any number of operands. */
  combineAll(diagrams: readonly Diagram[], operation: (values: number[]) => number): Diagram {
    const known = new Map<string, Diagram>();
    const visit = (operands: readonly Diagram[]): Diagram =>
      lookUpOrMake(known, operands.join(), () => {
        this.spend(operands.length);
        const top = this.topLevel(operands);
        if (top === LEAF_LEVEL) return this.constant(operation(operands.map((leaf) => this.leafValues[~leaf])));
        return this.expand(top, (value) => visit(operands.map((operand) => this.cofactor(operand, top, value))));
      });
    return visit(diagrams);
  }

  /** `choose(v)` wherever the selector has the value v. With a selector of 0 and 1, this is if-then-else. */
  select(selector: Diagram, choose: (value: number) => Diagram): Diagram {
    return this.fromTable(this.toTable(selector), choose);
  }

  restrict(diagram: Diagram, slot: Slot, value: number): Diagram {
    const level = this.levelOfSlot(slot);
    return this.rebuild(diagram, level, (below) => this.cofactor(below, level, value));
  }

  /** The slots that the function depends on. */
  support(diagram: Diagram): Set<Slot> {
    return new Set(this.toTable(diagram).nodes.map((node) => node.slot));
  }

  fromTable<Leaf>(table: Table<Leaf>, diagramFor: (leaf: Leaf, index: number) => Diagram): Diagram {
    const leaves = table.leaves.map((leaf, index) => diagramFor(leaf, index));
    const built: Diagram[] = [];
    const resolve = (ref: TableRef): Diagram => (ref < 0 ? leaves[~ref] : built[ref]);
    // Slots that are new to the store keep the table's own order, in which it is known to be small.
    for (const { slot } of table.nodes.toReversed()) this.levelOfSlot(slot);
    for (const { slot, children } of table.nodes) built.push(this.branch(slot, children.map(resolve)));
    return resolve(table.root);
  }

  /** The table is reduced, follows the store's order on every path, and lists each value once. */
  toTable(diagram: Diagram): Table<number> {
    const nodes: TableNode[] = [];
    const leaves: number[] = [];
    const known = new Map<Diagram, TableRef>();
    const visit = (at: Diagram): TableRef =>
      lookUpOrMake(known, at, () => {
        if (at < 0) return ~(leaves.push(this.leafValues[~at]) - 1);
        const level = this.nodes.level(at);
        const children: TableRef[] = [];
        for (let value = 0; value < this.sizes[level]; value++) children.push(visit(this.nodes.child(at, value)));
        return nodes.push({ slot: this.slots[level], children }) - 1;
      });
    return { root: visit(diagram), nodes, leaves };
  }

  /** Counts work done for this store elsewhere, such as in an operation on leaves, against its limits. */
  spend(work: number): void {
    this.work.spend(work);
  }

  /** Copies the part of the diagram above a level, and replaces what hangs below that part. */
  private rebuild(diagram: Diagram, level: number, replace: (below: Diagram) => Diagram): Diagram {
    const known = new Map<Diagram, Diagram>();
    const visit = (at: Diagram): Diagram =>
      lookUpOrMake(known, at, () => {
        const top = this.levelOf(at);
        return top >= level ? replace(at) : this.expand(top, (value) => visit(this.nodes.child(at, value)));
      });
    return visit(diagram);
  }

  private expand(level: number, childFor: (value: number) => Diagram): Diagram {
    const size = this.sizes[level];
    this.spend(size);
    const children: Diagram[] = [];
    for (let value = 0; value < size; value++) children.push(childFor(value));
    return children.every((child) => child === children[0]) ? children[0] : this.nodes.intern(level, children);
  }

  private cofactor(diagram: Diagram, level: number, value: number): Diagram {
    return this.levelOf(diagram) === level ? this.nodes.child(diagram, value) : diagram;
  }

  private topLevel(diagrams: readonly Diagram[]): number {
    return diagrams.reduce((top, diagram) => Math.min(top, this.levelOf(diagram)), LEAF_LEVEL);
  }

  private levelOf(diagram: Diagram): number {
    return diagram < 0 ? LEAF_LEVEL : this.nodes.level(diagram);
  }

  private levelOfSlot(slot: Slot): number {
    return lookUpOrMake(this.levels, slot, () => {
      this.sizes.push(this.options.sizeOf(slot));
      return this.slots.push(slot) - 1;
    });
  }
}
