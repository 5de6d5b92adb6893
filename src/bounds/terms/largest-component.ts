// The largest value of a sum of terms, by mini-bucket elimination (Dechter and Rish 2003). It maximises out one
// variable at a time. Where that would make a large table, groups of terms are maximised apart, so the result is exact
// for narrow sums, and otherwise lies between the largest value and the sum of the terms' maxima.

import { assignIndex, type Numbering, numberingOf, valueAt } from '../../model/flat-numbering.ts';
import { emptyAssignment, type Model, valueCount } from '../../model/model.ts';
import { variablesRead } from '../../model/network.ts';
import { currentSlot } from '../../model/slot.ts';
import { lookUp, type Table } from '../../model/table.ts';
import { NO_COLUMN } from '../../model/value-function.ts';
import { maximum } from '../../model/vector-math.ts';
import { lookUpOrMake } from '../../support/memo.ts';

/** A mini-bucket has at most this many cells, unless one of its tables alone has more. */
const MAX_BUCKET_CELLS = 256;
/** A term with more cells is not listed, and adds its own maximum. */
const MAX_TERM_CELLS = 4096;

/** A table within the memory that all share. */
interface Factor {
  readonly variables: readonly number[];
  readonly start: number;
}

/** Sums some factors, and keeps the largest of each run of `size` cells. */
interface Elimination {
  /** For each factor and each cell of the sum, a place in the memory. */
  readonly places: readonly Int32Array[];
  readonly size: number;
  readonly result: Factor;
}

export class Maximiser {
  /** The additions that one call of `largest` takes. */
  readonly work: number;
  private readonly model: Model;
  /** Pairs of a place and the column whose value is added there. */
  private readonly entries: number[] = [];
  private readonly unlisted: Table<number>[] = [];
  private readonly eliminations: Elimination[] = [];
  private readonly constants: readonly Factor[];
  private readonly memory: Float64Array;
  private length = 0;

  constructor(model: Model, terms: readonly Table<number>[]) {
    this.model = model;
    let factors = this.listed(terms);
    for (const variable of leastConnectedFirst(factors)) {
      const bucket = factors.filter(({ variables }) => variables.includes(variable));
      factors = factors.filter(({ variables }) => !variables.includes(variable));
      for (const group of this.miniBuckets(bucket)) factors.push(this.eliminated(group, variable));
    }
    this.constants = factors;
    this.memory = new Float64Array(this.length);
    this.work = this.eliminations.reduce(
      (sum, { places }) => sum + places.length * places[0].length,
      this.entries.length,
    );
  }

  /** At least the largest sum of `values` over the columns of any one state. */
  largest(values: Float64Array): number {
    const { memory, entries } = this;
    memory.fill(0);
    for (let at = 0; at < entries.length; at += 2) memory[entries[at]] += values[entries[at + 1]];
    for (const { places, size, result } of this.eliminations) {
      for (let cell = 0, row = result.start; cell < places[0].length; row++) {
        let most = -Infinity;
        for (const end = cell + size; cell < end; cell++) {
          let sum = 0;
          for (let factor = 0; factor < places.length; factor++) sum += memory[places[factor][cell]];
          if (sum > most) most = sum;
        }
        memory[row] = most;
      }
    }
    let total = 0;
    for (const { start } of this.constants) total += memory[start];
    for (const { leaves } of this.unlisted)
      total += maximum(leaves.map((column) => (column === NO_COLUMN ? 0 : values[column])));
    return total;
  }

  /** One factor for the terms of each scope. */
  private listed(terms: readonly Table<number>[]): Factor[] {
    const byScope = new Map<string, Factor>();
    const state = emptyAssignment(this.model);
    for (const term of terms) {
      const variables = variablesRead(term, 'current');
      if (valueCount(this.model, variables) > MAX_TERM_CELLS) {
        this.unlisted.push(term);
        continue;
      }
      const { start } = lookUpOrMake(byScope, variables.join(), () => this.newFactor(variables));
      const numbering = this.numbered(variables);
      for (let cell = 0; cell < numbering.count; cell++) {
        assignIndex(numbering, cell, state, currentSlot);
        const column = lookUp(term, state);
        if (column !== NO_COLUMN) this.entries.push(start + cell, column);
      }
    }
    return [...byScope.values()];
  }

  /** First fit, the widest factors first. */
  private miniBuckets(bucket: readonly Factor[]): Factor[][] {
    const groups: { variables: number[]; factors: Factor[] }[] = [];
    for (const factor of bucket.toSorted((a, b) => b.variables.length - a.variables.length)) {
      const joined = (variables: readonly number[]): number[] => [...new Set([...variables, ...factor.variables])];
      const fitting = groups.find(
        ({ variables }) =>
          valueCount(this.model, joined(variables)) <= Math.max(MAX_BUCKET_CELLS, valueCount(this.model, variables)),
      );
      if (fitting === undefined) groups.push({ variables: [...factor.variables], factors: [factor] });
      else Object.assign(fitting, { variables: joined(fitting.variables), factors: [...fitting.factors, factor] });
    }
    return groups.map(({ factors }) => factors);
  }

  private eliminated(factors: readonly Factor[], variable: number): Factor {
    const others = [...new Set(factors.flatMap(({ variables }) => variables))].filter((other) => other !== variable);
    const whole = this.numbered([...others, variable]);
    const places = factors.map(({ variables, start }) =>
      new Int32Array(whole.count).map(
        (_, cell) =>
          start +
          variables.reduce((place, own) => place * valueCount(this.model, [own]) + valueAt(whole, cell, own), 0),
      ),
    );
    const result = this.newFactor(others);
    this.eliminations.push({ places, size: valueCount(this.model, [variable]), result });
    return result;
  }

  private newFactor(variables: readonly number[]): Factor {
    const start = this.length;
    this.length += valueCount(this.model, variables);
    return { variables, start };
  }

  private numbered(variables: readonly number[]): Numbering {
    return numberingOf(this.model.states, variables);
  }
}

/** A common cause comes last, when its effects are gone. */
function leastConnectedFirst(factors: readonly Factor[]): number[] {
  const neighbours = new Map<number, Set<number>>();
  for (const { variables } of factors) {
    for (const variable of variables)
      for (const other of variables) lookUpOrMake(neighbours, variable, () => new Set<number>()).add(other);
  }
  return [...neighbours.keys()].sort((a, b) => neighbours.get(a)!.size - neighbours.get(b)!.size || a - b);
}
