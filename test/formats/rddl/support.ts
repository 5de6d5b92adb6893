import { readRddl } from '../../../src/formats/rddl/read.ts';
import { currentSlot, nextSlot } from '../../../src/model/slot.ts';
import { lookUp } from '../../../src/model/table.ts';
import { checkFindings, modelOf } from '../helpers.ts';

export const readText = (text, overrides = {}) => readRddl(text, overrides, 'model.rddl', { neighbours: () => [] });

const USUAL = {
  types: 't : object; level : {@low, @mid, @high};',
  fluents: '',
  cpfs: '',
  x: 'x',
  reward: '0',
  more: '',
  instance: '',
  objects: 't : {a, b, c};',
  timing: 'horizon = 5; discount = 1.0;',
};

/** A problem with the state fluent x and the action go, and whatever the parts add. */
export function problem(parts) {
  const { types, fluents, cpfs, x, reward, more, instance, objects, timing } = { ...USUAL, ...parts };
  return `domain d {
  types { ${types} };
  pvariables { x : { state-fluent, bool, default = false }; go : { action-fluent, bool, default = false }; ${fluents} };
  cpfs { x' = ${x}; ${cpfs} };
  reward = ${reward};
  ${more}
}
instance i { domain = d; objects { ${objects} }; ${instance} ${timing} }`;
}

export const fluent = (name, role, type, value?) =>
  `${name} : { ${role}-fluent, ${type}${value === undefined ? '' : `, default = ${value}`} };`;

/** The objects of the type t. */
export const many = (count) => `t : {${Array.from({ length: count }, (_, at) => `o${at}`)}};`;

export const modelWith = (parts, overrides?) => modelOf(readText(problem(parts), overrides));

/** The parts mark each expected finding as ⟦its place⟧. */
export const check = (parts, ...expected) => checkFindings(readText, problem(parts), ...expected);

export const namesOf = (items) => items.map(({ name }) => name);

/** From values by name, where a prime marks a next value. The others have their first value. */
export function assignment(model, values = {}) {
  const slots = new Int32Array(3 * model.states.length);
  model.states.forEach((variable, at) => {
    slots[currentSlot(at)] = variable.values.indexOf(String(values[variable.name] ?? variable.values[0]));
    slots[nextSlot(at)] = variable.values.indexOf(String(values[`${variable.name}'`] ?? variable.values[0]));
  });
  return slots;
}

/** The distribution of a next value or an observation, by the names of its values. */
export function chances(model, name, values = {}, action = 'noop') {
  const { transitions, sensors } = model.actions.find((candidate) => candidate.name === action);
  const variables = [...model.states, ...model.observations];
  const at = namesOf(variables).indexOf(name);
  const row = lookUp([...transitions, ...sensors][at], assignment(model, values));
  return Object.fromEntries(
    row.values.map((value, entry) => [variables[at].values[value], Number(row.probabilities[entry].toFixed(12))]),
  );
}

export function rewardIn(model, values = {}, action = 'noop') {
  const { rewards } = model.actions.find((candidate) => candidate.name === action);
  return rewards.reduce((sum, term) => sum + lookUp(term, assignment(model, values)), 0);
}
