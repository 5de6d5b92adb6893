import type { Action, Model } from '../../model/model.ts';
import { currentSlot } from '../../model/slot.ts';
import type { Table } from '../../model/table.ts';
import { unlessTooLarge } from '../../support/errors.ts';
import { addSeenStep } from './action-network.ts';
import { compiledParts } from './parts.ts';
import { Structure } from './structure.ts';

/**
 * The multiplications by which a monitor that keeps no correlation finds the probability of each of a table's leaves
 * after an action. It is Infinity where the monitor would refuse.
 */
export function readingWork(model: Model, action: Action, table: Table<unknown>): number {
  const structure = new Structure(model);
  model.states.forEach(({ visible }, variable) => visible || structure.addUniform(currentSlot(variable)));
  addSeenStep(structure, action);
  const { scope } = structure.read(table);
  const parts = unlessTooLarge(() => compiledParts(structure, [scope]));
  return parts?.reduce((sum, { circuit }) => sum + circuit.work, 0) ?? Infinity;
}
