// Turns the formulas of one fluent or reward term, under all actions, into decision diagrams. Each such family has a
// store of its own, ordered as its formula first mentions the variables: one order for the whole model would make
// `exists_{?x} a(?x) ^ b(?x)` exponential.

import { type Diagram, DiagramStore } from '../../../model/diagram-store.ts';
import type { Slot } from '../../../model/slot.ts';
import { mapLeaves, type Table } from '../../../model/table.ts';
import { LIMITS } from '../../../support/limits.ts';
import { lookUpOrMake } from '../../../support/memo.ts';
import { atomsOf, type Formula, isAction } from '../ground/formula.ts';
import { OPERATIONS } from '../operations.ts';
import type { Work } from '../work.ts';
import { afterAll, andThen, certain, drawFrom, type Lottery } from './lottery.ts';
import type { Variables } from './variables.ts';

/** An edge costs about as much time as this many steps of grounding. */
const STEPS_PER_EDGE = 4;

/** The order for a formula, and for all that are derived from it. */
export function orderOf(formula: Formula, variables: Variables, work: Work): Slot[] {
  return atomsOf(formula, work).flatMap((atom) => (isAction(atom) ? [] : variables.slotOf(atom)));
}

export class Compiler {
  private readonly store: DiagramStore;
  private readonly variables: Variables;
  private readonly work: Work;
  private readonly diagrams = new Map<Formula, Diagram>();
  private readonly lotteries: Lottery[] = [];
  private readonly lotteryIds = new Map<string, number>();
  private readonly leaves: unknown[] = [];
  private readonly leafIds = new Map<unknown, number>();
  private readonly tables = new Map<Diagram, Table<unknown>>();

  constructor(order: readonly Slot[], variables: Variables, work: Work) {
    const meter = { spend: (edges: number): void => work.spend(STEPS_PER_EDGE * edges) };
    this.store = new DiagramStore({ order, sizeOf: (slot) => variables.at(slot).values.length, meter });
    this.variables = variables;
    this.work = work;
  }

  /** The leaves are what `convert` makes of the formula's lotteries. Equal tables, by their leaves' keys, are one object. */
  table<Leaf>(
    formula: Formula,
    convert: (lottery: Lottery) => Leaf,
    keyOf: (leaf: Leaf) => unknown = (leaf) => leaf,
  ): Table<Leaf> {
    this.work.limit('variables', atomsOf(formula, this.work).length, LIMITS.parents);
    const diagram = this.map(formula, (lottery) => {
      const leaf = convert(lottery);
      return lookUpOrMake(this.leafIds, keyOf(leaf), () => this.leaves.push(leaf) - 1);
    });
    const tableOf = (): Table<unknown> => mapLeaves(this.store.toTable(diagram), (id) => this.leaves[id]);
    return lookUpOrMake(this.tables, diagram, tableOf) as Table<Leaf>;
  }

  /** The leaves are the formula's values or, if it is random, the numbers of lotteries. */
  private diagramOf(formula: Formula): Diagram {
    return lookUpOrMake(this.diagrams, formula, () => this.compile(formula));
  }

  private map(formula: Formula, convert: (lottery: Lottery) => number): Diagram {
    return this.store.map(this.diagramOf(formula), (leaf) => convert(this.lotteryAt(leaf, formula.isRandom)));
  }

  private lotteryAt(leaf: number, isRandom: boolean): Lottery {
    return isRandom ? this.lotteries[leaf] : certain(leaf);
  }

  private idOf(lottery: Lottery): number {
    this.work.spend(STEPS_PER_EDGE * (lottery.chances.size + 2));
    const key = `${[...lottery.chances].join(' ')}|${lottery.defect?.problem}`;
    return lookUpOrMake(this.lotteryIds, key, () => this.lotteries.push(lottery) - 1);
  }

  private compile(formula: Formula): Diagram {
    const { store, variables } = this;
    switch (formula.kind) {
      case 'constant':
        return store.constant(formula.value);
      case 'atom': {
        const slot = variables.slotOf(formula);
        return store.branch(
          slot,
          variables.at(slot).values.map((value) => store.constant(value)),
        );
      }
      case 'operation':
        return this.operation(formula.name, formula.operands).diagram;
      case 'select':
        return this.select(formula);
      case 'draw':
        return this.jointly(formula.operands, (parameters) =>
          afterAll(parameters, (drawn) => drawFrom(formula.name, formula.values, drawn, this.work), this.work),
        );
    }
  }

  /** Halves the operands, so that a long sum or conjunction is not rebuilt for each of them. */
  private operation(name: string, operands: readonly Formula[]): { diagram: Diagram; isRandom: boolean } {
    const { store, work } = this;
    const { apply, absorbing, operands: arity } = OPERATIONS.get(name)!;
    if (operands.length === 1) {
      const [{ isRandom }] = operands;
      const diagram = this.diagramOf(operands[0]);
      if (arity === 2) return { diagram, isRandom };
      const applied = (leaf: number): number =>
        isRandom ? this.idOf(andThen(this.lotteries[leaf], (value) => certain(apply(value, 0)), work)) : apply(leaf, 0);
      return { diagram: store.map(diagram, applied), isRandom };
    }
    const middle = Math.ceil(operands.length / 2);
    const [left, right] = [operands.slice(0, middle), operands.slice(middle)].map((half) => this.operation(name, half));
    const isRandom = left.isRandom || right.isRandom;
    const convolve = (a: number, b: number): number => {
      const [first, second] = [this.lotteryAt(a, left.isRandom), this.lotteryAt(b, right.isRandom)];
      // What the left side settles is not drawn, as in `n > 0 ^ Bernoulli(1 / n)`.
      const after = (x: number): Lottery =>
        x === absorbing ? certain(x) : andThen(second, (y) => certain(apply(x, y)), work);
      return this.idOf(andThen(first, after, work));
    };
    return { diagram: store.combine(left.diagram, right.diagram, isRandom ? convolve : apply), isRandom };
  }

  private select({ keys, operands, isRandom }: Extract<Formula, { kind: 'select' }>): Diagram {
    const [selector, ...branches] = operands;
    const positions = new Map([...keys.entries()].map(([position, key]) => [key, position] as const).reverse());
    const branchAt = (value: number): number => positions.get(value) ?? keys.length;
    if (selector.isRandom) {
      return this.jointly(operands, ([choice, ...rest]) =>
        andThen(choice, (value) => rest[branchAt(value)], this.work),
      );
    }
    const taken = this.store.map(this.diagramOf(selector), branchAt);
    return this.store.select(taken, (position) => {
      const branch = branches[position];
      return isRandom && !branch.isRandom ? this.map(branch, (lottery) => this.idOf(lottery)) : this.diagramOf(branch);
    });
  }

  private jointly(operands: readonly Formula[], combine: (lotteries: Lottery[]) => Lottery): Diagram {
    return this.store.combineAll(
      operands.map((operand) => this.diagramOf(operand)),
      (leaves) => this.idOf(combine(leaves.map((leaf, at) => this.lotteryAt(leaf, operands[at].isRandom)))),
    );
  }
}
