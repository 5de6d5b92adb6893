import type { Action, Model } from '../../model/model.ts';
import { currentSlot } from '../../model/slot.ts';
import type { Table } from '../../model/table.ts';
import { unlessTooLarge } from '../../support/errors.ts';
import { addSeenStep } from './action-network.ts';
import { compileCircuit } from './circuit.ts';
import { independentParts } from './parts.ts';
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
  const work = (): number =>
    independentParts(structure, [scope]).reduce((sum, { factors, queries }) => {
      const own = factors.map((factor) => structure.factors[factor]);
      return sum + compileCircuit(own, structure.sizes, queries.length > 0 ? [scope] : []).work;
    }, 0);
  return unlessTooLarge(work) ?? Infinity;
}
