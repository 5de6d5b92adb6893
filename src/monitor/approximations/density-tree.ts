// A density tree (Koller and Fratkina 1998): each leaf keeps its mass, and spreads it evenly over its states.

import type { TreeNode } from '../../model/approximation.ts';
import { hiddenVariables, type Model } from '../../model/model.ts';
import { currentSlot, slotVariable } from '../../model/slot.ts';
import type { Table, TableNode, TableRef } from '../../model/table.ts';
import { rowsOf } from '../inference/table-rows.ts';
import type { Approximator } from './approximator.ts';

export function treeApproximator(model: Model, root: TreeNode): Approximator {
  const table = rarityTable(model, root);
  const rows = rowsOf(model, table, (slot) => model.states[slotVariable(slot)].visible);
  return {
    stored: table.leaves.length,
    ask: (structure) => [[...structure.read(table).scope]],
    summarize([byRow], visible) {
      const leaves = rows.leaves(visible);
      const masses = new Float64Array(table.leaves.length);
      byRow.forEach((mass, row) => (masses[leaves[row]] += mass));
      return [byRow.map((_, row) => masses[leaves[row]] * table.leaves[leaves[row]])];
    },
    addBelief(structure) {
      for (const variable of hiddenVariables(model)) structure.addUniform(currentSlot(variable));
      structure.addInput(structure.read(table).scope, null);
    },
  };
}

/** The tree as a table. A leaf holds one over its probability under the uniform belief. */
function rarityTable(model: Model, root: TreeNode): Table<number> {
  const nodes: TableNode[] = [];
  const leaves: number[] = [];
  const build = (node: TreeNode, rarity: number): TableRef => {
    if (node === null) return ~(leaves.push(rarity) - 1);
    const below = model.states[node.variable].visible ? rarity : rarity * node.children.length;
    const children = node.children.map((child) => build(child, below));
    return nodes.push({ slot: currentSlot(node.variable), children }) - 1;
  };
  return { root: build(root, 1), nodes, leaves };
}
