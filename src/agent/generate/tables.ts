// Writes a generated agent's tables. Whatever is equal is stored once, which is how actions and stages share code.

import type { Model } from '../../model/model.ts';
import { type Slot, slotKind, slotVariable } from '../../model/slot.ts';
import type { Table, TableRef } from '../../model/table.ts';
import { TooLargeError } from '../../support/errors.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { grouped } from '../../support/words.ts';
import { type Lookup, OPERATION, REGISTER } from './format.ts';

/** In both tables together. gcc takes about 300 bytes and 5 microseconds for each. */
const MOST_ENTRIES = 8_000_000;

export const SMALLER_AGENT =
  'Give all vectors one small --scheme, or export a .json policy and drive it with "fpomdp run".';

/** The address of an instruction. */
export type Instruction = number;

/** From this value of a register on, until the next case begins. */
export type Case = readonly [from: number, lookup: Lookup];

/** Which register holds a slot's value. */
export type Registers = (slot: Slot) => number;

export function constant(value: number): Lookup {
  return ~value;
}

/** For the tables of an action, whose current slots are the values before it. */
export function registersInStep({ states, observations }: Model): Registers {
  const first = { next: 0, observation: states.length, current: states.length + observations.length };
  return (slot) => REGISTER.VALUES + first[slotKind(slot)] + slotVariable(slot);
}

/** For tables whose current slots are the values that were just seen. */
export const registersOnArrival: Registers = (slot) => REGISTER.VALUES + slotVariable(slot);

export class Tables {
  readonly code: number[] = [];
  readonly numbers: number[] = [];
  private readonly addresses = new Map<string, number>();
  private readonly numberPlaces = new Map<number | string, number>();

  record(fields: readonly number[]): number {
    return lookUpOrMake(this.addresses, fields.join(), () => this.append(this.code, fields));
  }

  list(items: ArrayLike<number>): number {
    return this.record([items.length, ...Array.from(items)]);
  }

  /** Its index in NUMBERS. */
  number(value: number): number {
    return lookUpOrMake(this.numberPlaces, value, () => this.append(this.numbers, [value]));
  }

  /** The index in NUMBERS of the first. */
  numberRun(values: Float64Array): number {
    this.reserve(values.length);
    return lookUpOrMake(this.numberPlaces, values.join(), () => this.append(this.numbers, values));
  }

  instruction(operation: keyof typeof OPERATION, target: number, length: number, ...operands: number[]): Instruction {
    return this.record([OPERATION[operation], target, length, ...operands]);
  }

  /** Each lookup gives an index into NUMBERS. */
  load(target: number, lookups: readonly Lookup[]): Instruction {
    return this.instruction('LOAD', target, lookups.length, this.list(lookups));
  }

  program(instructions: readonly Instruction[]): Lookup {
    return constant(this.list(instructions));
  }

  /** A balanced tree of tests. The cases ascend, and the first also serves all values below it. */
  branch(register: number, cases: readonly Case[]): Lookup {
    const runs = cases.filter(([, lookup], at) => at === 0 || lookup !== cases[at - 1][1]);
    const build = (from: number, to: number): Lookup => {
      const middle = (from + to) >>> 1;
      if (middle === from) return runs[from][1];
      return this.record([register, runs[middle][0], build(from, middle), build(middle, to)]);
    };
    return build(0, runs.length);
  }

  /** For a register that only ever holds these keys. */
  byKey(register: number, keys: Iterable<number>, lookupFor: (key: number) => Lookup): Lookup {
    const cases = [...keys].sort((a, b) => a - b).map((key): Case => [key, lookupFor(key)]);
    return cases.length === 0 ? this.program([]) : this.branch(register, cases);
  }

  /** The lookups of some values of a register, which ascend, and `otherwise` for the rest. */
  sparse(register: number, listed: readonly Case[], otherwise: Lookup): Lookup {
    const cases: Case[] = listed[0]?.[0] === 0 ? [] : [[0, otherwise]];
    listed.forEach(([value, lookup], at) => {
      cases.push([value, lookup]);
      if (listed[at + 1]?.[0] !== value + 1) cases.push([value + 1, otherwise]);
    });
    return this.branch(register, cases);
  }

  /** The table as a lookup. The slots in `fixed` are not tested, but taken to have those values. */
  lookup<Leaf>(
    table: Table<Leaf>,
    registers: Registers,
    lookupFor: (leaf: Leaf) => Lookup,
    fixed?: ReadonlyMap<Slot, number>,
  ): Lookup {
    const known = new Map<TableRef, Lookup>();
    const visit = (ref: TableRef): Lookup =>
      lookUpOrMake(known, ref, () => {
        if (ref < 0) return lookupFor(table.leaves[~ref]);
        const { slot, children } = table.nodes[ref];
        const value = fixed?.get(slot);
        if (value !== undefined) return visit(children[value]);
        return this.branch(
          registers(slot),
          children.map((child, value) => [value, visit(child)]),
        );
      });
    return visit(table.root);
  }

  private append(table: number[], items: ArrayLike<number>): number {
    this.reserve(items.length);
    for (let at = 0; at < items.length; at++) table.push(items[at]);
    return table.length - items.length;
  }

  private reserve(count: number): void {
    if (this.code.length + this.numbers.length + count <= MOST_ENTRIES) return;
    throw new TooLargeError(
      `The agent's tables would hold more than ${grouped(MOST_ENTRIES)} numbers, which is too much for one source file. ` +
        SMALLER_AGENT,
    );
  }
}
