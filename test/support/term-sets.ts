// Value functions whose vectors are sums of terms, made without the factored solver.

import { policyWithScheme } from '../../src/agent/one-scheme.ts';
import { emptyAssignment } from '../../src/model/model.ts';
import { currentSlot } from '../../src/model/slot.ts';
import { constantTable, lookUp, tabulate } from '../../src/model/table.ts';
import { NO_COLUMN } from '../../src/model/value-function.ts';

/** The term that is `column` where each variable has its value, given as pairs. */
export function indicator(model, literals, column) {
  return tabulate(
    literals.map(([variable]) => currentSlot(variable)),
    literals.map(([variable]) => model.states[variable].values.length),
    (values) => (values.every((value, at) => value === literals[at][1]) ? column : NO_COLUMN),
  );
}

/** Every state of the variables, in the current slots, the last variable fastest. */
export function statesOf(model, variables = [...model.states.keys()]) {
  return variables.reduce(
    (states, variable) =>
      states.flatMap((state) =>
        model.states[variable].values.map((_, value) => state.with(currentSlot(variable), value)),
      ),
    [emptyAssignment(model)],
  );
}

/** The same vectors as polynomials in the indicators of the hidden variables' values. */
export function asTerms(model, { stages }) {
  const hidden = [...model.states.keys()].filter((variable) => !model.states[variable].visible);
  const states = statesOf(model, hidden);
  const literalsOf = (state) =>
    hidden.map((variable) => [variable, state[currentSlot(variable)]]).filter(([, value]) => value > 0);
  const terms = states.map((state, column) => indicator(model, literalsOf(state), column));
  const coefficients = (partition, values) => {
    const found = new Float64Array(states.length);
    states.forEach((state, column) => {
      const lower = terms.reduce((sum, term, at) => sum + (lookUp(term, state) === NO_COLUMN ? 0 : found[at]), 0);
      found[column] = values[lookUp(partition, state)] - lower;
    });
    return found.map((value) => (Math.abs(value) < 1e-12 ? 0 : value));
  };
  const converted = ({ partition, vectors }) => ({
    terms,
    blockCount: terms.length,
    outcomes: [],
    vectors: vectors.map(({ action, values }) => ({
      action,
      values: coefficients(partition, values),
      successors: null,
    })),
  });
  return factored(stages.map((stage) => ({ ...stage, sets: stage.sets.map(converted) })));
}

/** One stage for all decisions, with indicators of up to three literals. Each action has a vector. */
export function randomTerms(model, random, { terms: termCount = 8, vectors: vectorCount = 5, filled = 0.6 } = {}) {
  const below = (count) => Math.floor(random() * count);
  const terms = Array.from({ length: termCount }, (_, column) => {
    const variables = new Set(
      Array.from({ length: column === 0 ? 0 : 1 + below(3) }, () => below(model.states.length)),
    );
    const literals = [...variables].map((variable) => [variable, below(model.states[variable].values.length)]);
    return indicator(model, literals, column);
  });
  const vectors = Array.from({ length: vectorCount }, (_, index) => ({
    action: index % model.actions.length,
    values: Float64Array.from(terms, () => (random() < filled ? Math.fround(20 * random() - 10) : 0)),
    successors: null,
  }));
  const sets = [{ terms, blockCount: termCount, outcomes: [], vectors }];
  return factored([{ stagesToGo: null, setOf: constantTable(0), sets }]);
}

function factored(stages) {
  return { stages, origin: 'factored', scheme: [], convergence: null };
}

export function termPolicy(model, valueFunction, marginals = valueFunction.scheme) {
  return policyWithScheme({ model, valueFunction }, marginals);
}

/**
 * A rule of thumb for examples/fleet.fpomdp, as vectors: recall above P(BadBatch) = 0.85, or else repair a crack above
 * 0.6, or else inspect the likeliest above 0.03.
 */
export function fleetRule(model) {
  const variable = (name) => model.states.findIndex((state) => state.name === name);
  const cracks = [...model.states.keys()].filter((at) => model.states[at].name.startsWith('Cracked'));
  const batch = variable('BadBatch');
  const terms = [[], [[batch, 1]], ...cracks.map((crack) => [[crack, 1]])].map((literals, column) =>
    indicator(model, literals, column),
  );
  const vector = (name, threshold, slope, column) => {
    const values = new Float64Array(terms.length);
    [values[column], values[0]] = [slope, -slope * threshold];
    return { action: model.actions.findIndex((action) => action.name === name), values, successors: null };
  };
  const vectors = [
    vector('Wait', 0, 0, 1),
    vector('Recall', 0.85, 1e4, 1),
    ...cracks.flatMap((_, at) => [
      vector(`Inspect[${at + 1}]`, 0.03, 1, 2 + at),
      vector(`Repair[${at + 1}]`, 0.6, 100, 2 + at),
    ]),
  ];
  const sets = [{ terms, blockCount: terms.length, outcomes: [], vectors }];
  const scheme = cracks.map((crack) => [batch, crack]);
  return { ...factored([{ stagesToGo: null, setOf: constantTable(0), sets }]), scheme };
}
