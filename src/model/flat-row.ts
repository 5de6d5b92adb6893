// Multiplies a Bayesian network out: the joint values that it can draw, and their probabilities, given what it reads.
// There can be exponentially many, so each call has a limit.

import { type Coding, valueAt } from './flat-numbering.ts';
import type { Conditional, Distribution } from './model.ts';
import { currentSlot, type Slot } from './slot.ts';
import { lookUp, slotsOf } from './table.ts';

interface RowNetwork {
  /** Of the variables that are drawn. */
  readonly coding: Coding;
  /** The slot by which tables read a drawn variable. */
  readonly slotOf: (variable: number) => Slot;
  /** Parents first. */
  readonly order: readonly number[];
  /** By variable. With null, it keeps the value of its current slot. */
  readonly conditionals: readonly (Conditional | null)[];
}

interface Draw {
  readonly variable: number;
  readonly slot: Slot;
  readonly word: number;
  readonly stride: number;
  readonly conditional: Conditional | null;
  /** The drawn variables that it reads. */
  readonly parents: readonly Draw[];
  /** In the row at hand. Its value is then in the assignment. */
  isCertain: boolean;
}

/** Entries, in buffers that are used again. */
class Entries {
  codes = new Int32Array(0);
  probabilities = new Float64Array(0);

  /** It keeps the first `count`. */
  makeRoom(room: number, width: number, count: number): void {
    if (room <= this.probabilities.length) return;
    const [codes, probabilities] = [new Int32Array(room * width), new Float64Array(room)];
    codes.set(this.codes.subarray(0, count * width));
    probabilities.set(this.probabilities.subarray(0, count));
    [this.codes, this.probabilities] = [codes, probabilities];
  }
}

/** Rows are expanded one at a time, so expanders can share their buffers. */
export class Row {
  entries = new Entries();
  spare = new Entries();

  get codes(): Int32Array {
    return this.entries.codes;
  }

  get probabilities(): Float64Array {
    return this.entries.probabilities;
  }
}

export class RowExpander {
  readonly row: Row;
  private readonly coding: Coding;
  private readonly draws: readonly Draw[];
  /** The part of the code that all entries share. */
  private readonly common: Int32Array;

  constructor({ coding, slotOf, order, conditionals }: RowNetwork, row = new Row()) {
    const wordOf = new Map(coding.flatMap(({ variables }, word) => variables.map((variable) => [variable, word])));
    const bySlot = new Map<Slot, Draw>();
    for (const variable of order) {
      const word = wordOf.get(variable);
      if (word === undefined || coding[word].sizes[variable] === 1) continue;
      const conditional = conditionals[variable];
      const parents = conditional === null ? [] : slotsOf(conditional).flatMap((slot) => bySlot.get(slot) ?? []);
      const [slot, stride] = [slotOf(variable), coding[word].strides[variable]];
      bySlot.set(slot, { variable, slot, word, stride, conditional, parents, isCertain: true });
    }
    this.row = row;
    this.coding = coding;
    this.draws = [...bySlot.values()];
    this.common = new Int32Array(coding.length);
  }

  /** Fills the row, and returns the number of its entries, or Infinity if that is above the limit. */
  expand(assignment: Int32Array, limit: number): number {
    const { common, row, draws } = this;
    const width = common.length;
    row.entries.makeRoom(1, width, 0);
    row.probabilities[0] = 1;
    for (let word = 0; word < width; word++) row.codes[word] = common[word] = 0;
    let count = 1;
    for (let at = 0; at < draws.length; at++) {
      const draw = draws[at];
      const { conditional, parents } = draw;
      if (conditional === null) {
        common[draw.word] += draw.stride * (assignment[draw.slot] = assignment[currentSlot(draw.variable)]);
      } else if (parents.some(isUncertain)) {
        draw.isCertain = false;
        count = this.multiplyEach(draw, assignment, count, limit);
      } else {
        const distribution = lookUp(conditional, assignment);
        draw.isCertain = distribution.values.length === 1;
        if (draw.isCertain) common[draw.word] += draw.stride * (assignment[draw.slot] = distribution.values[0]);
        else if (count * distribution.values.length > limit) return Infinity;
        else count = this.multiplyAll(draw, distribution, count);
      }
      if (count > limit) return Infinity;
    }
    const { codes } = row;
    for (let word = 0; word < width; word++) {
      for (let at = word; at < count * width; at += width) codes[at] += common[word];
    }
    return count;
  }

  /** Every entry gets the same distribution. The last entry goes first, since it overwrites what the others read. */
  private multiplyAll({ word, stride }: Draw, { values, probabilities: chances }: Distribution, count: number): number {
    const width = this.common.length;
    this.row.entries.makeRoom(count * values.length, width, count);
    const { codes, probabilities } = this.row;
    for (let from = count - 1, to = count * values.length - 1; from >= 0; from--) {
      for (let value = values.length - 1; value >= 0; value--, to--) {
        for (let at = 0; at < width; at++) codes[to * width + at] = codes[from * width + at];
        codes[to * width + word] += stride * values[value];
        probabilities[to] = probabilities[from] * chances[value];
      }
    }
    return count * values.length;
  }

  private multiplyEach(draw: Draw, assignment: Int32Array, count: number, limit: number): number {
    const { row, coding } = this;
    const { entries, spare } = row;
    const width = coding.length;
    const uncertain = draw.parents.filter(isUncertain);
    let to = 0;
    for (let from = 0; from < count && to <= limit; from++) {
      for (const { slot, word, variable } of uncertain) {
        assignment[slot] = valueAt(coding[word], entries.codes[from * width + word], variable);
      }
      const { values, probabilities } = lookUp(draw.conditional!, assignment);
      if (to + values.length > spare.probabilities.length) spare.makeRoom(2 * (to + values.length), width, to);
      for (let value = 0; value < values.length; value++, to++) {
        for (let at = 0; at < width; at++) spare.codes[to * width + at] = entries.codes[from * width + at];
        spare.codes[to * width + draw.word] += draw.stride * values[value];
        spare.probabilities[to] = entries.probabilities[from] * probabilities[value];
      }
    }
    [row.entries, row.spare] = [spare, entries];
    return to;
  }
}

function isUncertain({ isCertain }: Draw): boolean {
  return !isCertain;
}
