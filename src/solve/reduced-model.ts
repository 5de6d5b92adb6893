// A model without the variables that cannot matter within its horizon, so that fewer states need listing.

import { influencesOf } from '../model/influences.ts';
import { certainly, type Model } from '../model/model.ts';
import { initialOrder } from '../model/network.ts';
import { constantTable } from '../model/table.ts';

interface ReducedModel {
  /**
   * It has the same value, and its value functions serve the original, since all variables keep their places. Those
   * that cannot matter within the horizon have one value, and those that matter only at the start never change.
   */
  readonly model: Model;
  /** The variables whose current values can affect a reward, or what is seen later. */
  readonly lasting: ReadonlySet<number>;
}

export function reducedModel(model: Model): ReducedModel {
  const { lasting, moved } = influencesOf(model);
  const kept = new Set(initialOrder(model, [...lasting, ...moved]));
  const states = model.states.map((state, variable) => (kept.has(variable) ? state : { ...state, values: ['any'] }));
  const initial = model.initial.map((table, variable) => (kept.has(variable) ? table : constantTable(certainly(0))));
  const actions = model.actions.map((action) => ({
    ...action,
    transitions: action.transitions.map((table, variable) => (moved.has(variable) ? table : null)),
  }));
  return { model: { ...model, states, initial, actions }, lasting };
}
