import { emptyAssignment, type Model, type Variable, variableAt } from '../model/model.ts';
import type { Slot } from '../model/slot.ts';
import { FpomdpError } from '../support/errors.ts';
import { listed } from '../support/words.ts';

/** Values by variable name. `true` and `3` stand for the values named "true" and "3". */
export type NamedValues = Readonly<Record<string, string | number | boolean>>;

/** Fills in the allowed slots that are named. All of the required ones must be. */
export function assignmentOf(
  model: Model,
  named: NamedValues,
  allowed: readonly Slot[],
  required: readonly Slot[],
): Int32Array {
  if (typeof named !== 'object' || named === null || Array.isArray(named)) {
    throw new FpomdpError("observe() takes an object of values by variable name, such as { Growl: 'left' }.");
  }
  const nameOf = (slot: Slot): string => variableAt(model, slot).name;
  const slots = new Map(allowed.map((slot) => [nameOf(slot), slot]));
  const assignment = emptyAssignment(model);
  for (const [name, value] of Object.entries(named)) {
    const slot = slots.get(name);
    if (slot === undefined) {
      const instead = allowed.length === 0 ? 'There is nothing to see' : `It can see ${listed([...slots.keys()])}`;
      throw new FpomdpError(`The agent cannot see "${name}" now. ${instead}.`);
    }
    assignment[slot] = valueIndex(variableAt(model, slot), value);
  }
  const missing = required.map(nameOf).filter((name) => !Object.hasOwn(named, name));
  if (missing.length > 0) throw new FpomdpError(`observe() needs a value for ${listed(missing)}.`);
  return assignment;
}

function valueIndex({ name, values }: Variable, value: unknown): number {
  const index = values.indexOf(String(value));
  if (index < 0) throw new FpomdpError(`${name} has no value "${String(value)}". Its values are ${listed(values)}.`);
  return index;
}
