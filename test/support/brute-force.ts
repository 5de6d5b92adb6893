// Monitoring and the agent over listed states, sharing no code with src/monitor. A belief here is a visible index and
// a mass for each hidden index.

import { flatten } from '../../src/model/flat-model.ts';
import { assignIndex, valueAt } from '../../src/model/flat-numbering.ts';
import { emptyAssignment } from '../../src/model/model.ts';
import { currentSlot, nextSlot, observationSlot } from '../../src/model/slot.ts';
import { lookUp } from '../../src/model/table.ts';

export const sum = (values) => values.reduce((total, value) => total + value, 0);
const scaled = (mass) => mass.map((value) => value / sum(mass));

export function bruteForce(model) {
  const flat = flatten(model);
  const count = flat.hidden.count;
  const hidden = Array.from({ length: count }, (_, index) => index);
  const valueOf = (visible, index, variable) => valueAt(flat.states, visible * count + index, variable);
  const entries = ({ starts, columns, values }, row) =>
    Array.from({ length: starts[row + 1] - starts[row] }, (_, at) => [
      columns[starts[row] + at],
      values[starts[row] + at],
    ]);

  function assignment(visible, index = 0) {
    const result = emptyAssignment(model);
    assignIndex(flat.states, visible * count + index, result, currentSlot);
    return result;
  }

  function starts() {
    return Array.from({ length: flat.visible.count }, (_, visible) => {
      const mass = hidden.map((index) => flat.initial[visible * count + index]);
      return { probability: sum(mass), belief: { visible, mass: scaled(mass) } };
    }).filter(({ probability }) => probability > 0);
  }

  /** What can be seen after the action, by a key, with the belief that follows. */
  function branches({ visible, mass }, action) {
    const found = new Map();
    for (const from of hidden.filter((index) => mass[index] > 0)) {
      for (const [to, p] of entries(flat.actions[action].transitions, visible * count + from)) {
        for (const [observed, q] of entries(flat.actions[action].observations, to)) {
          const key = `${Math.floor(to / count)} ${observed}`;
          if (!found.has(key))
            found.set(
              key,
              hidden.map(() => 0),
            );
          found.get(key)[to % count] += mass[from] * p * q;
        }
      }
    }
    return [...found].map(([key, after]) => {
      const [next, observed] = key.split(' ').map(Number);
      const percept = emptyAssignment(model);
      assignIndex(flat.visible, next, percept, nextSlot);
      assignIndex(flat.observations, observed, percept, observationSlot);
      return { key, percept, probability: sum(after), belief: { visible: next, mass: scaled(after) } };
    });
  }

  /** Rescales `mass` so that each group of states has the mass that it has in `target`. */
  function fitted(mass, target, groupOf) {
    const groups = hidden.map(groupOf);
    const totals = (values) =>
      values.reduce((all, value, at) => all.set(groups[at], (all.get(groups[at]) ?? 0) + value), new Map());
    const [has, wants] = [totals(mass), totals(target)];
    return mass.map((value, at) => (value > 0 ? (value * wants.get(groups[at])) / has.get(groups[at]) : 0));
  }

  function approximate({ visible, mass }, approximation) {
    let result = hidden.map(() => 1 / count);
    if (approximation.kind === 'linear') {
      result = hidden.map((to) => sum(hidden.map((from) => mass[from] * approximation.matrix[from][to])));
    } else if (approximation.kind === 'tree') {
      const pathOf = (node, index) => {
        const value = node && valueOf(visible, index, node.variable);
        return node ? `${value} ${pathOf(node.children[value], index)}` : '';
      };
      result = fitted(result, mass, (index) => pathOf(approximation.root, index));
    } else {
      // Iterative proportional fitting finds the projection without a junction tree.
      const marginals = [...approximation.marginals, ...model.states.map((_, variable) => [variable])];
      for (let pass = 0; pass <= approximation.marginals.length; pass++) {
        for (const marginal of marginals) {
          result = fitted(result, mass, (index) =>
            marginal.map((variable) => valueOf(visible, index, variable)).join(),
          );
        }
      }
    }
    return { visible, mass: result };
  }

  function expectedReturn({ valueFunction, plans }, approximates, steps) {
    const run = (truth, belief, successor, toGo) => {
      const stage = valueFunction.stages[0].stagesToGo === null ? 0 : toGo - 1;
      const index = lookUp(valueFunction.stages[stage].setOf, assignment(truth.visible));
      const { vectors, partition, outcomes } = valueFunction.stages[stage].sets[index];
      const blocks = hidden.map((state) => lookUp(partition, assignment(truth.visible, state)));
      const best = ({ mass }) => {
        const scores = vectors.map(({ values }) => sum(mass.map((share, state) => share * values[blocks[state]])));
        return [...scores.keys()].filter((vector) => scores[vector] > Math.max(...scores) - 1e-9);
      };
      const intended = successor ?? best(belief)[0];
      const held = approximates ? approximate(belief, plans[stage][index][intended].approximation) : belief;
      const { action, successors } = vectors[best(held).includes(intended) ? intended : best(held)[0]];
      const reward = sum(
        truth.mass.map((share, state) => share * flat.actions[action].rewards[truth.visible * count + state]),
      );
      if (toGo === 1) return reward;
      const believed = branches(held, action);
      const later = branches(truth, action).map(({ key, percept, probability, belief: next }) => {
        const own = believed.find((branch) => branch.key === key).belief;
        return probability * run(next, own, successors?.[lookUp(outcomes[action], percept)], toGo - 1);
      });
      return reward + model.discount * sum(later);
    };
    return sum(starts().map(({ probability, belief }) => probability * run(belief, belief, undefined, steps)));
  }

  const loss = (policy, steps = model.horizon) =>
    expectedReturn(policy, false, steps) - expectedReturn(policy, true, steps);
  return { hidden: flat.hidden.variables, assignment, starts, branches, approximate, loss };
}
