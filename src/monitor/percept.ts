import { type Action, emptyAssignment, type Model, variableAt, visibleVariables } from '../model/model.ts';
import { currentSlot, nextSlot, observationSlot, type Slot } from '../model/slot.ts';
import type { Assignment } from '../model/table.ts';
import { FpomdpError } from '../support/errors.ts';
import { oncePer } from '../support/memo.ts';

/** What an agent sees after an action: values in the observation slots, and in the next slots of visible variables. */
export type Percept = Assignment;

export interface Sighting {
  /** Null before the first action, when the percept holds the current slots of the visible variables. */
  readonly action: Action | null;
  readonly percept: Percept;
}

/** What was observed has probability zero under the agent's belief. The agent stays as it was. */
export class ImpossibleObservationError extends FpomdpError {
  override name = 'ImpossibleObservationError';
}

export function impossibleObservation(model: Model, seen: Sighting | null): ImpossibleObservationError {
  if (seen === null) return new ImpossibleObservationError('The belief gives no state a positive probability.');
  const { action, percept } = seen;
  const slots = action === null ? visibleVariables(model).map(currentSlot) : perceivedSlots(model, action);
  const values = slots.map(
    (slot) => `${variableAt(model, slot).name} = ${variableAt(model, slot).values[percept[slot]]}`,
  );
  const when = action === null ? 'at the start' : `after ${action.name}`;
  return new ImpossibleObservationError(
    `${values.join(', ')} has probability 0 ${when}, given what the agent believes.`,
  );
}

const slotsByAction = oncePer((model: Model) =>
  oncePer((action: Action) => [
    ...visibleVariables(model).map(nextSlot),
    ...[...action.sensors.keys()].filter((variable) => action.sensors[variable] !== null).map(observationSlot),
  ]),
);

/** The slots of a percept that say something. An observation without a sensor is noise. */
export function perceivedSlots(model: Model, action: Action): readonly Slot[] {
  return slotsByAction(model)(action);
}

/** Equal for percepts that say the same. */
export function perceptKey(model: Model, action: Action, percept: Percept): string {
  let key = '';
  for (const slot of perceivedSlots(model, action)) key += `${percept[slot]},`;
  return key;
}

/** Equal for assignments whose visible variables have the same current values. */
export function visibleKey(model: Model, visible: Assignment): string {
  let key = '';
  for (const variable of visibleVariables(model)) key += `${visible[currentSlot(variable)]},`;
  return key;
}

/** The visible values that follow a percept, in their current slots. */
export function visibleAfter(model: Model, percept: Percept): Int32Array {
  const visible = emptyAssignment(model);
  for (const variable of visibleVariables(model)) visible[currentSlot(variable)] = percept[nextSlot(variable)];
  return visible;
}
