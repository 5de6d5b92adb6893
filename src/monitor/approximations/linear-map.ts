import type { LinearMap } from '../../model/approximation.ts';
import { groupNumbering } from '../../model/flat-numbering.ts';
import type { Model } from '../../model/model.ts';
import { currentSlot } from '../../model/slot.ts';
import { addScaled } from '../../model/vector-math.ts';
import { FpomdpError } from '../../support/errors.ts';
import { workspaceOf } from '../inference/workspace.ts';
import type { Approximator } from './approximator.ts';

export function linearApproximator(model: Model, { matrix }: LinearMap): Approximator {
  const { count, variables } = groupNumbering(model, 'hidden');
  if (matrix.length !== count || matrix.some((row) => row.length !== count)) {
    throw new FpomdpError(
      `A linear map for ${model.name} needs ${count} rows of ${count} numbers, one for each hidden state.`,
    );
  }
  const rows = matrix.map((row) => Float64Array.from(row));
  const slots = variables.map(currentSlot);
  return {
    stored: count,
    ask: ({ nodes }) => [slots.map((slot) => nodes[slot])],
    summarize([belief]) {
      const mapped = new Float64Array(count);
      belief.forEach((mass, state) => mass > 0 && addScaled(mapped, rows[state], mass));
      workspaceOf(model).work += count * count;
      return [mapped];
    },
    addBelief(structure) {
      const nodes = slots.map((slot) => structure.addSlot(slot));
      structure.addInput(nodes, null);
    },
  };
}
