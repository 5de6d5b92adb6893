// Expressions are evaluated for all joint values at once, as decision diagrams whose leaves are any values. A mistake
// is a value too. It spreads through operations and is dropped by a branch that is not taken, so it is reported only
// if it reaches the result, and the path to it tells where it happens.

import type { AstNode } from 'langium';
import { type Diagram, DiagramStore } from '../../model/diagram-store.ts';
import type { Slot } from '../../model/slot.ts';
import { edgeCount, mapLeaves, type Table } from '../../model/table.ts';
import type { Span } from '../../support/finding.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { excerpt } from '../../support/words.ts';
import type { Code, Fix } from '../findings.ts';
import type { Scalar, WeightList } from '../syntax/rows.ts';
import { spanOf, textOf } from '../syntax/spans.ts';
import { STEPS, type Work } from '../work.ts';
import type { RandomNumber } from './random-numbers.ts';

/** A mistake as a value. It becomes an issue if it reaches the result of its line. */
export class Fault {
  readonly code: Code;
  readonly span: Span;
  /** Given the words for where it happens, such as ` when A = true`. Few faults are ever put into words. */
  readonly describe: (when: string) => string;
  readonly fix: (() => Fix | undefined) | undefined;

  constructor(code: Code, span: Span, describe: (when: string) => string, fix?: () => Fix | undefined) {
    this.code = code;
    this.span = { start: span.start, end: span.end };
    this.describe = describe;
    this.fix = fix;
  }
}

export function finite<Result>(value: Result, node: AstNode): Result | Fault {
  if (typeof value !== 'number' || Number.isFinite(value)) return value;
  const what = Number.isNaN(value) ? 'is undefined' : 'is infinite';
  return new Fault('non-finite', spanOf(node), (when) => `${excerpt(textOf(node))} ${what}${when}.`);
}

/** Null is the uniform distribution. */
type Value = Scalar | WeightList | RandomNumber | null | Fault;

/** The cost of a line covers this many distinct values. */
const FEW_VALUES = 32;

/** The diagrams of one line of the model. Variables are ordered as the line first uses them. */
export class Diagrams {
  private readonly store: DiagramStore;
  private readonly values: unknown[] = [];
  private readonly ids = new Map<unknown, number>();
  private readonly variables = new Map<Slot, Diagram>();

  constructor(work: Work, sizeOf: (slot: Slot) => number) {
    this.store = new DiagramStore({ sizeOf, meter: work });
  }

  of(value: unknown): Diagram {
    return this.store.constant(this.idOf(value));
  }

  /** Undefined unless the diagram is constant. */
  valueOf(diagram: Diagram): Value | undefined {
    const id = this.store.constantValue(diagram);
    return id === undefined ? undefined : (this.values[id] as Value);
  }

  /** The slot's value. Its first use gives it its place in the order, below all that have one. */
  variable(slot: Slot, values: readonly Scalar[]): Diagram {
    return lookUpOrMake(this.variables, slot, () =>
      this.branch(
        slot,
        values.map((value) => this.of(value)),
      ),
    );
  }

  /** Gives the slot its place in the order. */
  mention(slot: Slot): void {
    this.store.variable(slot);
  }

  /** `children[v]` where the slot has its v-th value. */
  branch(slot: Slot, children: readonly Diagram[]): Diagram {
    return this.store.branch(slot, children);
  }

  /** Faults pass through unchanged. */
  map<From>(diagram: Diagram, convert: (value: From) => unknown): Diagram {
    const converted = (value: unknown): unknown => (value instanceof Fault ? value : convert(value as From));
    const constant = this.valueOf(diagram);
    if (constant !== undefined) return this.of(converted(constant));
    return this.store.map(diagram, (id) => this.idOf(converted(this.values[id])));
  }

  /** Faults pass through unchanged, the left one first. */
  combine<Left, Right>(left: Diagram, right: Diagram, operation: (left: Left, right: Right) => unknown): Diagram {
    return this.combineWithFaults(left, right, (a, b) => {
      if (a instanceof Fault) return a;
      return b instanceof Fault ? b : operation(a as Left, b as Right);
    });
  }

  /** The operation may drop a fault. */
  combineWithFaults(left: Diagram, right: Diagram, operation: (left: Value, right: Value) => unknown): Diagram {
    const [a, b] = [this.valueOf(left), this.valueOf(right)];
    if (a !== undefined && b !== undefined) return this.of(operation(a, b));
    return this.store.combine(left, right, (i, j) =>
      this.idOf(operation(this.values[i] as Value, this.values[j] as Value)),
    );
  }

  /** `choose(v)` wherever the selector has the value v. It is called only for values that occur, and not for faults. */
  select<Key>(selector: Diagram, choose: (value: Key) => Diagram): Diagram {
    const chosen = (value: unknown): Diagram => (value instanceof Fault ? this.of(value) : choose(value as Key));
    const constant = this.valueOf(selector);
    if (constant !== undefined) return chosen(constant);
    return this.store.select(selector, (id) => chosen(this.values[id]));
  }

  fromTable(table: Table<unknown>): Diagram {
    return this.store.fromTable(table, (leaf) => this.of(leaf));
  }

  toTable<Leaf = Value>(diagram: Diagram): Table<Leaf> {
    const table = this.store.toTable(diagram);
    this.store.spend(STEPS.term + edgeCount(table));
    return mapLeaves(table, (id) => this.values[id] as Leaf);
  }

  private idOf(value: unknown): number {
    let id = this.ids.get(value);
    if (id === undefined) {
      if (this.values.length > FEW_VALUES)
        this.store.spend(STEPS.newValue + (value instanceof Fault ? STEPS.fault : 0));
      this.ids.set(value, (id = this.values.push(value) - 1));
    }
    return id;
  }
}

/** Joins neighbours, then neighbouring pairs, and so on. Adding N variables one by one would copy N diagrams. */
export function joinAll(items: readonly Diagram[], join: (left: Diagram, right: Diagram) => Diagram): Diagram {
  const visit = (from: number, to: number): Diagram => {
    const middle = (from + to) >>> 1;
    return to - from === 1 ? items[from] : join(visit(from, middle), visit(middle, to));
  };
  return visit(0, items.length);
}
