// The numbers of a network's factors, for all evidence at once. Each cell is a lookup of its own, so a factor that
// reads many visible variables stays as small as its table.

import { assignIndex, numberingOf } from '../../model/flat-numbering.ts';
import { type Distribution, emptyAssignment, type Model, slotSize, variableAt } from '../../model/model.ts';
import type { Slot } from '../../model/slot.ts';
import type { Table } from '../../model/table.ts';
import type { FactorData } from '../../monitor/inference/factor.ts';
import type { FactorOrigin } from '../../monitor/inference/structure.ts';
import type { Source, TableRows } from '../../monitor/inference/table-rows.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import type { Lookup } from './format.ts';
import { type Case, constant, type Registers, type Tables } from './tables.ts';

/** By cell, a lookup of an index into NUMBERS. A cell that is left out is always 0. */
export type Cells = ReadonlyMap<number, Lookup>;

export interface Context {
  readonly model: Model;
  readonly tables: Tables;
  readonly registers: Registers;
}

/** Makes the lookup of one row of a table, from a lookup for each of its leaves. */
type RowLookup<Leaf> = (lookupFor: (leaf: Leaf) => Lookup) => Lookup;

export function rowLookups<Leaf>(
  { model, tables, registers }: Context,
  table: Table<Leaf>,
  rows: TableRows,
): RowLookup<Leaf>[] {
  if (rows.knownSlots.length === 0) {
    return rows.leaves([]).map((leaf) => (lookupFor) => lookupFor(table.leaves[leaf]));
  }
  const numbering = numberingOf(rows.slots.map((slot) => variableAt(model, slot)));
  const values = new Int32Array(rows.slots.length);
  return Array.from({ length: rows.count }, (_, row) => {
    assignIndex(numbering, row, values, (at) => at);
    const fixed = new Map(rows.slots.map((slot, at) => [slot, values[at]]));
    return (lookupFor) => tables.lookup(table, registers, lookupFor, fixed);
  });
}

/** `headSize` is that of the factor's last node. */
export function cellsOf(context: Context, origin: Exclude<FactorOrigin, { kind: 'input' }>, headSize: number): Cells {
  if (origin.kind === 'helper') return helperCells(context, origin.source, origin.knownSlot);
  const rows = rowLookups(context, origin.table, origin.rows);
  return origin.kind === 'conditional'
    ? conditionalCells(context, rows, headSize)
    : likelihoodCells(context, rows, origin.slot);
}

export function numberLookup(tables: Tables, value: number): Lookup {
  return constant(tables.number(value));
}

/** A lookup of the number 1 where the register has the value, and of `otherwise` elsewhere. */
export function indicator(tables: Tables, register: number, value: number, otherwise = 0): Lookup {
  return tables.sparse(register, [[value, numberLookup(tables, 1)]], numberLookup(tables, otherwise));
}

function conditionalCells({ tables }: Context, rows: readonly RowLookup<Distribution>[], size: number): Cells {
  const cells = new Map<number, Lookup>();
  const zero = numberLookup(tables, 0);
  rows.forEach((lookupOf, row) => {
    const chances = new Map<number, Map<Distribution, number>>();
    lookupOf((leaf) => {
      leaf.values.forEach((value, at) =>
        lookUpOrMake(chances, value, () => new Map()).set(leaf, leaf.probabilities[at]),
      );
      return zero;
    });
    for (const [value, byLeaf] of chances) {
      cells.set(
        row * size + value,
        lookupOf((leaf) => numberLookup(tables, byLeaf.get(leaf) ?? 0)),
      );
    }
  });
  return cells;
}

function likelihoodCells({ tables, registers }: Context, rows: readonly RowLookup<Distribution>[], slot: Slot): Cells {
  const known = new Map<Distribution, Lookup>();
  const likelihood = (leaf: Distribution): Lookup =>
    lookUpOrMake(known, leaf, () => {
      const cases = leaf.values.map((value, at): Case => [value, numberLookup(tables, leaf.probabilities[at])]);
      return tables.sparse(registers(slot), cases, numberLookup(tables, 0));
    });
  return new Map(rows.map((lookupOf, row) => [row, lookupOf(likelihood)]));
}

function helperCells({ model, tables, registers }: Context, source: Source<FactorData>, slot: Slot | null): Cells {
  const evidence = emptyAssignment(model);
  const cases = new Map<number, Case[]>();
  for (let value = 0; value < (slot === null ? 1 : slotSize(model, slot)); value++) {
    if (slot !== null) evidence[slot] = value;
    const data = source(evidence);
    const { cells, values } = data instanceof Float64Array ? { cells: [...data.keys()], values: data } : data;
    cells.forEach((cell, at) => lookUpOrMake(cases, cell, () => []).push([value, numberLookup(tables, values[at])]));
  }
  const lookupOf = (listed: Case[]): Lookup =>
    slot === null ? listed[0][1] : tables.sparse(registers(slot), listed, numberLookup(tables, 0));
  return new Map([...cases].map(([cell, listed]) => [cell, lookupOf(listed)]));
}
