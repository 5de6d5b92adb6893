import { PROJECTED, startBelief } from '../../agent/monitor.ts';
import { numberingOf, valueAt } from '../../model/flat-numbering.ts';
import type { Model } from '../../model/model.ts';
import { currentSlot } from '../../model/slot.ts';
import type { SparseBelief } from '../../model/sparse-belief.ts';
import { marginalOf } from '../../monitor/belief.ts';
import { possibleStarts } from '../../monitor/inference/initial-network.ts';
import { unlessTooLarge } from '../../support/errors.ts';
import { beliefOf } from './belief-space.ts';

const MAX_STATES = 4096;
const MAX_STARTS = 16;

/** The model's own initial belief over some variables, for its likeliest visible values. None if too long to list. */
export function ownBeliefs(model: Model, variables: readonly number[]): SparseBelief[] {
  const hidden = numberingOf(
    model.states,
    variables.filter((variable) => !model.states[variable].visible),
  );
  if (hidden.count > MAX_STATES) return [];
  const list = (): SparseBelief[] => {
    const starts = possibleStarts(model).sort((a, b) => b.probability - a.probability);
    return starts.slice(0, MAX_STARTS).map(({ percept: visible }) => {
      const weights = [...marginalOf(model, startBelief(model, PROJECTED, { visible }), hidden.variables)];
      const stateAt = (index: number): number[] =>
        variables.map((variable) =>
          model.states[variable].visible ? visible[currentSlot(variable)] : valueAt(hidden, index, variable),
        );
      return beliefOf(variables, [...weights.keys()].map(stateAt), weights);
    });
  };
  return unlessTooLarge(list) ?? [];
}
