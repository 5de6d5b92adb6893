// What an agent asks of a network, as instructions: a scheme's numbers, a set's columns, and each variable's marginal.

import type { Approximation } from '../../model/approximation.ts';
import { type Action, type Model, slotSize } from '../../model/model.ts';
import { currentSlot } from '../../model/slot.ts';
import type { Table } from '../../model/table.ts';
import { NO_COLUMN } from '../../model/value-function.ts';
import { approximatorOf } from '../../monitor/approximations/approximator-of.ts';
import type { Approximator } from '../../monitor/approximations/approximator.ts';
import { addSeenStep } from '../../monitor/inference/action-network.ts';
import type { Region } from '../../monitor/inference/circuit.ts';
import { cellCount, type Node } from '../../monitor/inference/factor.ts';
import { addInitial } from '../../monitor/inference/initial-network.ts';
import { compiledParts } from '../../monitor/inference/parts.ts';
import { KNOWN, Structure } from '../../monitor/inference/structure.ts';
import { lookUpOrMake, oncePer } from '../../support/memo.ts';
import { type Cells, cellsOf, type Context, indicator, numberLookup, rowLookups } from './factors.ts';
import {
  constant,
  type Instruction,
  type Registers,
  registersInStep,
  registersOnArrival,
  type Tables,
} from './tables.ts';
import { circuitCode, type FactorNumbers, product, type Triple } from './tensor-circuit.ts';

export interface Scheme {
  readonly approximation: Approximation;
  readonly approximator: Approximator;
}

export function schemeOf(model: Model, approximation: Approximation): Scheme {
  return { approximation, approximator: approximatorOf(model, approximation) };
}

/** The tables that lead from a state to a set's columns. */
export interface Terms {
  readonly tables: readonly Table<number>[];
  readonly columns: number;
}

/** A network whose inputs lie in memory, one after another. */
export interface PlacedNetwork {
  readonly structure: Structure;
  readonly inputsAt: number;
  /** The factors before this one are about the time before the last action. */
  readonly arrival: number;
}

export function beliefNetwork(model: Model, { approximator }: Scheme, inputsAt: number): PlacedNetwork {
  const structure = new Structure(model);
  approximator.addBelief(structure);
  return { structure, inputsAt, arrival: 0 };
}

export function startNetwork(model: Model): PlacedNetwork {
  const structure = new Structure(model);
  addInitial(structure, true);
  return { structure, inputsAt: 0, arrival: 0 };
}

export function networkAfter(belief: PlacedNetwork, action: Action): PlacedNetwork {
  const structure = new Structure(belief.structure.model, belief.structure);
  addSeenStep(structure, action);
  return { ...belief, structure, arrival: structure.factors.length };
}

/** Where each of a scheme's inputs lies within its belief. A row is the distribution of an input's heads. */
export function inputsOf(model: Model, scheme: Scheme): (Region & { readonly row: number })[] {
  const { factors, sizes } = beliefNetwork(model, scheme, 0).structure;
  let end = 0;
  return factors.flatMap(({ scope, heads, origin }) => {
    const length = cellCount(scope, sizes);
    return origin.kind === 'input'
      ? { start: (end += length) - length, length, row: cellCount(heads ?? scope, sizes) }
      : [];
  });
}

export class Questions {
  /** The end of the memory that the instructions so far use. */
  end: number;
  private readonly model: Model;
  private readonly tables: Tables;
  private readonly scratch: number;
  private readonly inStep: Registers;
  private readonly cells = oncePer<object, Map<string, Cells>>(() => new Map());

  /** The memory from `scratch` on is free for circuits. */
  constructor(model: Model, tables: Tables, scratch: number) {
    [this.model, this.tables, this.inStep] = [model, tables, registersInStep(model)];
    this.end = this.scratch = scratch;
  }

  /** Leaves the numbers of the simplified belief from `target` on. */
  simplified(network: PlacedNetwork, scheme: Scheme, target: number): Instruction[] {
    const { tables } = this;
    const structure = new Structure(this.model, network.structure);
    const queries = scheme.approximator.ask(structure);
    const inputs = inputsOf(this.model, scheme);
    return this.marginals({ ...network, structure }, queries, (query, answer) => {
      const { start, length, row } = inputs[query];
      if (scheme.approximation.kind !== 'projection')
        return this.mapped(scheme, answer, { start: target + start, length });
      return [
        tables.instruction('COPY', target + start, length, answer.start),
        tables.instruction('NORMALIZE', target + start, length, row),
      ];
    });
  }

  /** Leaves the probability of each column at the start of the memory. The number after them takes what has none. */
  columns(network: PlacedNetwork, { tables: terms, columns }: Terms): Instruction[] {
    const { model, tables } = this;
    const context: Context = { model, tables, registers: registersOnArrival };
    const columnOf = (leaf: number): number => constant(leaf === NO_COLUMN ? columns : leaf);
    // Terms over the same hidden variables share one marginal.
    const groups = new Map<unknown, { structure: Structure; scope: readonly Node[]; lists: number[] }>();
    for (const term of terms) {
      const structure = new Structure(model, network.structure);
      const { rows, scope } = structure.read(term);
      const key = rows.links.length > 0 ? term : rows.slots.join();
      const lookups = rowLookups(context, term, rows).map((lookupOf) => lookupOf(columnOf));
      lookUpOrMake(groups, key, () => ({ structure, scope, lists: [] })).lists.push(tables.list(lookups));
    }
    const sums = [...groups.values()].flatMap(({ structure, scope, lists }) =>
      this.marginals({ ...network, structure }, [scope], (_, { start, length }) => [
        tables.instruction('NORMALIZE', start, length, length),
        ...lists.map((list) => tables.instruction('SCATTER', 0, columns + 1, start, list)),
      ]),
    );
    return [tables.instruction('FILL', 0, columns + 1, tables.number(0)), ...sums];
  }

  /** Leaves the distribution of one state variable after another at the start of the memory. */
  variables(network: PlacedNetwork): Instruction[] {
    const { model, tables } = this;
    const { nodes } = network.structure;
    let end = 0;
    const places = model.states.map(({ values }, variable) => {
      return { slot: currentSlot(variable), start: (end += values.length) - values.length };
    });
    const hidden = places.filter(({ slot }) => nodes[slot] !== KNOWN);
    const queries = hidden.map(({ slot }) => [nodes[slot]]);
    const seen = places
      .filter(({ slot }) => nodes[slot] === KNOWN)
      .map(({ slot, start }) => {
        const lookups = Array.from({ length: slotSize(model, slot) }, (_, value) =>
          indicator(tables, this.inStep(slot), value),
        );
        return tables.load(start, lookups);
      });
    const unseen = this.marginals(network, queries, (query, { start, length }) => [
      tables.instruction('COPY', hidden[query].start, length, start),
      tables.instruction('NORMALIZE', hidden[query].start, length, length),
    ]);
    return [...seen, ...unseen];
  }

  /** `use` must be done with an answer at once, since the next circuit overwrites it. */
  private marginals(
    network: PlacedNetwork,
    queries: readonly (readonly Node[])[],
    use: (query: number, answer: Region) => Instruction[],
  ): Instruction[] {
    const { tables, scratch } = this;
    const { structure } = network;
    const numbersOf = this.factorNumbers(network);
    const certain = [...queries.keys()]
      .filter((query) => queries[query].length === 0)
      .flatMap((query) => [
        tables.instruction('FILL', scratch, 1, tables.number(1)),
        ...use(query, { start: scratch, length: 1 }),
      ]);
    this.end = Math.max(this.end, scratch + 1);
    const parts = compiledParts(structure, queries).flatMap((part) => {
      const { instructions, answers, end } = circuitCode(
        tables,
        part.circuit,
        (at) => numbersOf(part.factors[at]),
        scratch,
      );
      this.end = Math.max(this.end, end);
      return [...instructions, ...part.queries.flatMap((query, at) => use(query, answers[at]))];
    });
    return [...certain, ...parts];
  }

  private factorNumbers({ structure, inputsAt, arrival }: PlacedNetwork): (factor: number) => FactorNumbers {
    const { model, tables } = this;
    const { factors, sizes } = structure;
    let end = inputsAt;
    const places = factors.map(({ scope, origin }) => {
      const length = origin.kind === 'input' ? cellCount(scope, sizes) : 0;
      return (end += length) - length;
    });
    return (factor) => {
      const { scope, origin } = factors[factor];
      if (origin.kind === 'input') return places[factor];
      const registers = factor < arrival ? this.inStep : registersOnArrival;
      const headSize = sizes[scope.at(-1)!];
      const known = this.cells(origin.kind === 'helper' ? origin.source : origin.rows);
      const key = [factor < arrival, origin.kind, origin.kind === 'likelihood' ? origin.slot : headSize].join();
      return lookUpOrMake(known, key, () => cellsOf({ model, tables, registers }, origin, headSize));
    };
  }

  /** A tree or a linear map is a matrix, which is found by giving it each row of its marginal in turn. */
  private mapped({ approximator }: Scheme, answer: Region, target: Region): Instruction[] {
    const { tables } = this;
    const [triples, weights]: [Triple[], number[]] = [[], []];
    for (let row = 0; row < answer.length; row++) {
      const [shares] = approximator.summarize([new Float64Array(answer.length).fill(1, row, row + 1)], []);
      shares.forEach((share, cell) => {
        if (share > 0) triples.push([cell, row, weights.push(numberLookup(tables, share)) - 1]);
      });
    }
    const matrix = answer.start + answer.length;
    this.end = Math.max(this.end, matrix + weights.length);
    return [
      tables.instruction('NORMALIZE', answer.start, answer.length, answer.length),
      tables.load(matrix, weights),
      product(tables, target, answer.start, matrix, [triples]),
    ];
  }
}
