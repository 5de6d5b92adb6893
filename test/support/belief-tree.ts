// A brute-force reference that shares no code with the solver: it lists the states and searches the tree of beliefs.

import { lookUp } from '../../src/model/table.ts';

function joint(variables) {
  return variables.reduce((all, { values }) => all.flatMap((head) => values.map((_, value) => [...head, value])), [[]]);
}

function chance(conditional, assignment, value) {
  const { values, probabilities } = lookUp(conditional, assignment);
  return probabilities[values.indexOf(value)] ?? 0;
}

export function assignmentOf(state, next = [], observed = []) {
  const assignment = [];
  [state, next, observed].forEach((values, kind) => values.forEach((value, at) => (assignment[3 * at + kind] = value)));
  return assignment;
}

export function listStates(model) {
  return joint(model.states);
}

export function initialBelief(model) {
  return listStates(model).map((state) =>
    model.initial.reduce(
      (p, conditional, variable) => p * chance(conditional, assignmentOf(state), state[variable]),
      1,
    ),
  );
}

/** Every step that the action can take, with its probability, its reward and what the agent sees. */
export function listSteps(model, action) {
  const states = listStates(model);
  const steps = [];
  for (const [from, state] of states.entries()) {
    for (const [to, next] of states.entries()) {
      for (const observed of joint(model.observations)) {
        const at = assignmentOf(state, next, observed);
        let p = 1;
        action.transitions.forEach((table, v) => (p *= table ? chance(table, at, next[v]) : +(state[v] === next[v])));
        action.sensors.forEach(
          (table, v) => (p *= table ? chance(table, at, observed[v]) : 1 / model.observations[v].values.length),
        );
        const reward = action.rewards.reduce((sum, term) => sum + lookUp(term, at), 0);
        if (p > 0) steps.push({ from, to, p, reward, at, seen: `${observed}|${visiblePart(model, next)}` });
      }
    }
  }
  return steps;
}

function visiblePart(model, state) {
  return state.filter((_, variable) => model.states[variable].visible).join();
}

export function beliefTreeValue(model, belief = initialBelief(model)) {
  const states = listStates(model);
  const steps = model.actions.map((action) => listSteps(model, action));
  const add = (groups, key, state, mass) => {
    if (!groups.has(key))
      groups.set(
        key,
        states.map(() => 0),
      );
    groups.get(key)[state] += mass;
  };
  const total = (groups, toGo) => [...groups.values()].reduce((sum, mass) => sum + search(mass, toGo), 0);
  const search = (mass, toGo) => {
    if (toGo === 0) return 0;
    const values = model.actions.map((action, index) => {
      if (action.stages && !action.stages.some(({ from, to }) => from <= toGo && toGo <= to)) return -Infinity;
      if (action.when && mass.some((p, state) => p > 0 && !lookUp(action.when, assignmentOf(states[state]))))
        return -Infinity;
      const groups = new Map();
      let value = 0;
      for (const { from, to, p, reward, seen } of steps[index]) {
        value += mass[from] * p * reward;
        if (mass[from] > 0) add(groups, seen, to, mass[from] * p);
      }
      return value + model.discount * total(groups, toGo - 1);
    });
    return Math.max(...values);
  };
  const starts = new Map();
  states.forEach((state, index) => add(starts, visiblePart(model, state), index, belief[index]));
  return total(starts, model.horizon);
}
