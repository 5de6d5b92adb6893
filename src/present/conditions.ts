import type { Model, Variable } from '../model/model.ts';
import { slotVariable } from '../model/slot.ts';
import type { SparseBelief } from '../model/sparse-belief.ts';
import { pathFinder } from '../model/table-paths.ts';
import type { Stage } from '../model/value-function.ts';
import { oncePer } from '../support/memo.ts';
import { counted } from '../support/words.ts';
import { someOf } from './lists.ts';
import { numberText } from './numbers.ts';

const CONDITIONS_LISTED = 14;
const STATES_LISTED = 6;

export function isBoolean({ values }: Variable): boolean {
  return values.join() === 'false,true';
}

/** Whether the probability of its second value tells all. A model's only variable has room for both. */
export function isFlag({ states }: Model, variable: number): boolean {
  return states[variable].values.length === 2 && states.length > 1;
}

/** A bare number, as the actions of a .pomdp file may have, would pass for a figure. */
export function actionText({ actions }: Model, action: number): string {
  const { name } = actions[action];
  return /^\d+$/.test(name) ? `action ${name}` : name;
}

/** `F3`, `not F3`, `Door = left`. */
export function conditionText(variable: Variable, value: number): string {
  const { name, values } = variable;
  if (!isBoolean(variable) && values.join() !== 'true,false') return `${name} = ${values[value]}`;
  return values[value] === 'true' ? name : `not ${name}`;
}

/** Joins conditions, and shortens a long run of them to its ends. */
export function conjunctionText(conditions: readonly string[]): string {
  if (conditions.length <= CONDITIONS_LISTED) return conditions.join(' and ');
  return `${conditions.slice(0, 3).join(' and ')} and … ${conditions.length - 4} more … and ${conditions.at(-1)}`;
}

const pathsIn = oncePer(pathFinder);

/** Visible values under which a stage uses one of its sets; empty where it has only one. */
export function setText(model: Model, { setOf }: Stage, set: number): string {
  const path = pathsIn(setOf)(setOf.leaves.indexOf(set));
  return conjunctionText(path.map(({ slot, value }) => conditionText(model.states[slotVariable(slot)], value)));
}

/** `not F1 for certain; F3 and F4 with probability 0.3, not F3 and not F4 with 0.7`. */
export function beliefText(model: Model, { variables, states, probabilities }: SparseBelief): string {
  const likeliest = [...states.keys()].sort((a, b) => probabilities[b] - probabilities[a]);
  const conditions = (state: number, columns: readonly number[]): string =>
    conjunctionText(columns.map((column) => conditionText(model.states[variables[column]], states[state][column])));
  const isFixed = (column: number): boolean => states.every((state) => state[column] === states[0][column]);
  const fixed = [...variables.keys()].filter(isFixed);
  const varying = [...variables.keys()].filter((column) => !isFixed(column));
  const cases = likeliest.map(
    (state, at) =>
      `${conditions(state, varying)} with ${at === 0 ? 'probability ' : ''}${numberText(probabilities[state], 4)}`,
  );
  const others = model.states.length - variables.length;
  return [
    fixed.length > 0 ? `${conditions(0, fixed)} for certain` : '',
    varying.length > 0 ? someOf(cases, STATES_LISTED) : '',
    others > 0
      ? `${variables.length > 0 ? counted(others, 'other variable') : 'all variables'} with every value equally likely`
      : '',
  ]
    .filter((part) => part !== '')
    .join('; ');
}
