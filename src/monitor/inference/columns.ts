// A network's belief by column of a set of vectors. Terms over the same hidden variables share one marginal, so the
// cost is one query for each distinct scope: slight on a projected belief, and a pass over the table on an exact one.

import { slotVariable } from '../../model/slot.ts';
import { hasTerms, NO_COLUMN, type TermSet, type VectorSet } from '../../model/value-function.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { distributionOver, leafProbabilities, marginals, type Network } from './network.ts';
import { rowsOf } from './table-rows.ts';

export function networkByColumn(network: Network, set: VectorSet): Float64Array {
  return hasTerms(set) ? termDistributions(network, set) : distributionOver(network, set.partition, set.blockCount);
}

function termDistributions(network: Network, { terms, blockCount }: TermSet): Float64Array {
  const { workspace, evidence } = network;
  const { model } = workspace;
  const columns = new Float64Array(blockCount);
  const add = (column: number, probability: number): void => {
    if (column !== NO_COLUMN) columns[column] += probability;
  };
  const joints = new Map<string, Float64Array>();
  for (const term of terms) {
    const { slots, links, leaves } = rowsOf(model, term, (slot) => model.states[slotVariable(slot)].visible);
    if (links.length > 0) {
      leafProbabilities(network, term).forEach((probability, leaf) => add(term.leaves[leaf], probability));
      continue;
    }
    const key = `scope ${slots.join()}`;
    const joint = lookUpOrMake(
      joints,
      key,
      () => marginals(network, key, ({ nodes }) => [slots.map((slot) => nodes[slot])])[0],
    );
    leaves(evidence).forEach((leaf, row) => add(term.leaves[leaf], joint[row]));
  }
  return columns;
}
