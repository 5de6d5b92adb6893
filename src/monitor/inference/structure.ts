import { type Conditional, emptyAssignment, type Model, slotSize } from '../../model/model.ts';
import type { Slot } from '../../model/slot.ts';
import type { Table } from '../../model/table.ts';
import { lookUpOrMake, oncePer } from '../../support/memo.ts';
import { probabilityOf } from '../simulator.ts';
import { cellCount, factorData, type FactorData, type FactorShape, type Node, storesSparsely } from './factor.ts';
import { remembered, rowsOf, type Source, type TableRows } from './table-rows.ts';

/** In place of a node, for a slot whose value is known. */
export const KNOWN = -1;

interface NetworkFactor extends FactorShape {
  /** The nodes whose distribution it gives, so that it can be left out while they are. Null for evidence. */
  readonly heads: readonly Node[] | null;
  readonly origin: FactorOrigin;
}

/** Where a factor's numbers come from, for code that must have them for all evidence at once. */
export type FactorOrigin =
  | { readonly kind: 'input' }
  | { readonly kind: 'conditional'; readonly table: Conditional; readonly rows: TableRows }
  | { readonly kind: 'likelihood'; readonly table: Conditional; readonly rows: TableRows; readonly slot: Slot }
  | { readonly kind: 'helper'; readonly source: Source<FactorData>; readonly knownSlot: Slot | null };

/** A network without its numbers. It is made from an earlier one by adding factors, and then never changes. */
export class Structure {
  readonly model: Model;
  /** By node. */
  readonly sizes: number[];
  /** Parents first. */
  readonly factors: NetworkFactor[];
  /** By slot. */
  readonly nodes: Int32Array;
  /** For the factors that this structure added, other than the inputs, which come last. */
  readonly sources: Source<FactorData>[] = [];
  /** The time steps that it spans. */
  steps: number;

  constructor(model: Model, earlier?: Structure) {
    this.model = model;
    this.sizes = earlier?.sizes.slice() ?? [];
    this.factors = earlier?.factors.slice() ?? [];
    this.nodes = earlier?.nodes.slice() ?? emptyAssignment(model).fill(KNOWN);
    this.steps = earlier?.steps ?? 0;
  }

  addNode(size: number): Node {
    return this.sizes.push(size) - 1;
  }

  addSlot(slot: Slot): Node {
    return (this.nodes[slot] = this.addNode(slotSize(this.model, slot)));
  }

  /** A dense factor whose numbers each network brings along. */
  addInput(scope: readonly Node[], heads: readonly Node[] | null): void {
    this.factors.push({ scope, heads, entries: null, origin: { kind: 'input' } });
  }

  addUniform(slot: Slot): void {
    const node = this.addSlot(slot);
    const uniform = new Float64Array(this.sizes[node]).fill(1 / this.sizes[node]);
    const origin = { kind: 'helper', source: () => uniform, knownSlot: null } as const;
    this.factors.push({ scope: [node], heads: [node], entries: null, origin });
    this.sources.push(origin.source);
  }

  /** Gives the slot a node, with this distribution. */
  addConditional(table: Conditional, slot: Slot): void {
    const { rows, scope } = this.read(table);
    const size = slotSize(this.model, slot);
    const widest = table.leaves.reduce((most, { values }) => Math.max(most, values.length), 0);
    const source = lookUpOrMake(conditionals(rows), size, () =>
      remembered(rows.knownSlots, (evidence) => conditionalData(table, rows.leaves(evidence), size)),
    );
    this.addHead(scope, this.addSlot(slot), rows.count * widest, source, { kind: 'conditional', table, rows });
  }

  /** The likelihood of the slot's known value. */
  addEvidence(table: Conditional, slot: Slot): void {
    const { rows, scope } = this.read(table);
    const source = lookUpOrMake(likelihoods(rows), slot, () =>
      remembered([...rows.knownSlots, slot], (evidence) => {
        const byLeaf = table.leaves.map((distribution) => probabilityOf(distribution, evidence[slot]));
        return Float64Array.from(rows.leaves(evidence), (leaf) => byLeaf[leaf]);
      }),
    );
    this.factors.push({ scope, heads: null, entries: null, origin: { kind: 'likelihood', table, rows, slot } });
    this.sources.push(source);
  }

  /** Adds what it takes to read the table. The joint values of `scope` are its rows. */
  read(table: Table<unknown>): { readonly rows: TableRows; readonly scope: readonly Node[] } {
    const rows = rowsOf(this.model, table, (slot) => this.nodes[slot] === KNOWN);
    if (rows.links.length === 0) return { rows, scope: this.distinctNodes(rows.slots) };
    let place = this.addNode(1);
    for (const { slot, knownSlot, placesAfter, source } of rows.links) {
      const parents = slot === null ? [place] : [place, this.nodes[slot]];
      place = this.addNode(placesAfter);
      this.addHead(parents, place, cellCount(parents, this.sizes), source, { kind: 'helper', source, knownSlot });
    }
    return { rows, scope: [place] };
  }

  private addHead(
    parents: readonly Node[],
    head: Node,
    entries: number,
    source: Source<FactorData>,
    origin: FactorOrigin = { kind: 'helper', source, knownSlot: null },
  ): void {
    const scope = [...parents, head];
    this.factors.push({
      scope,
      heads: [head],
      entries: storesSparsely(cellCount(scope, this.sizes)) ? entries : null,
      origin,
    });
    this.sources.push(source);
  }

  /** A variable that persists has one node for both of its slots. A table that reads both gets a copy. */
  private distinctNodes(slots: readonly Slot[]): Node[] {
    const nodes = slots.map((slot) => this.nodes[slot]);
    return nodes.map((node, at) => {
      if (nodes.indexOf(node) === at) return node;
      const size = this.sizes[node];
      const cells = Array.from({ length: size }, (_, value) => value * (size + 1));
      const identity = factorData(size * size, { cells, values: cells.map(() => 1) });
      const copy = this.addNode(size);
      this.addHead([node], copy, size, () => identity);
      return copy;
    });
  }
}

const conditionals = oncePer<TableRows, Map<number, Source<FactorData>>>(() => new Map());
const likelihoods = oncePer<TableRows, Map<Slot, Source<FactorData>>>(() => new Map());

function conditionalData(table: Conditional, leaves: readonly number[], size: number): FactorData {
  const cells = leaves.flatMap((leaf, row) => table.leaves[leaf].values.map((value) => row * size + value));
  const values = leaves.flatMap((leaf) => table.leaves[leaf].probabilities);
  return factorData(leaves.length * size, { cells, values });
}
