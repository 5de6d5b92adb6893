// Plain belief updates over all listed states, which share no code with the search.

import assert from 'node:assert/strict';
import { flatten } from '../../src/model/flat-model.ts';
import { assignIndex } from '../../src/model/flat-numbering.ts';
import { emptyAssignment, isAvailable } from '../../src/model/model.ts';
import { currentSlot } from '../../src/model/slot.ts';
import { lookUp } from '../../src/model/table.ts';
import { seededRandom } from '../../src/support/random.ts';

/** A belief is a list of [state, weight]. Its states agree on the visible variables. */
const massOf = (belief) => belief.reduce((sum, [, weight]) => sum + weight, 0);

function grouped(entries) {
  return [...Map.groupBy(entries, ([key]) => key).values()].map((group) => group.map(([, entry]) => entry));
}

function* row({ starts, columns, values }, index) {
  for (let at = starts[index]; at < starts[index + 1]; at++) yield [columns[at], values[at]];
}

const sightOf = (flat, state) => Math.floor(state / flat.hidden.count);

function startBeliefs(flat) {
  const entries = [...flat.initial.entries()].filter(([, weight]) => weight > 0);
  return grouped(entries.map((entry) => [sightOf(flat, entry[0]), entry]));
}

/** The expected reward, and the next beliefs, each weighted by its probability. */
function step(flat, belief, action) {
  const { transitions, observations, rewards } = flat.actions[action];
  const predicted = new Map();
  for (const [state, weight] of belief) {
    for (const [next, chance] of row(transitions, state))
      predicted.set(next, (predicted.get(next) ?? 0) + weight * chance);
  }
  const entries = [...predicted].flatMap(([next, weight]) =>
    [...row(observations, next)].map(([seen, chance]) => [
      sightOf(flat, next) * flat.observations.count + seen,
      [next, weight * chance],
    ]),
  );
  return {
    reward: belief.reduce((sum, [state, weight]) => sum + weight * rewards[state], 0),
    children: grouped(entries),
  };
}

/** The value and the action of a stage's best vector. Each vector's action must be available. */
function bestAt(flat, { setOf, sets, stagesToGo }, belief) {
  const assignment = emptyAssignment(flat.model);
  const at = (table, state) => (assignIndex(flat.states, state, assignment, currentSlot), lookUp(table, assignment));
  const { partition, vectors } = sets[at(setOf, belief[0][0])];
  assert.ok(vectors.every(({ action }) => isAvailable(flat.model.actions[action], stagesToGo, assignment)));
  const blocks = belief.map(([state]) => at(partition, state));
  return vectors
    .map(({ action, values }) => ({
      action,
      value: belief.reduce((sum, [, weight], k) => sum + weight * values[blocks[k]], 0),
    }))
    .reduce((best, other) => (other.value > best.value ? other : best));
}

/** What the agent earns on a finite horizon, by following it through every history. */
export function agentValue(model, { stages }) {
  const flat = flatten(model);
  const valueOf = (stagesToGo, belief) => {
    const { action } = bestAt(flat, stages[Math.min(stagesToGo, stages.length) - 1], belief);
    const { reward, children } = step(flat, belief, action);
    if (stagesToGo === 1) return reward;
    return reward + model.discount * children.reduce((sum, child) => sum + valueOf(stagesToGo - 1, child), 0);
  };
  return startBeliefs(flat).reduce((sum, belief) => sum + valueOf(model.horizon, belief), 0);
}

/**
 * An agent earns a value function if no belief's value exceeds the best vector's reward plus the discounted value of
 * what follows. This checks it along runs, half from the initial belief and half from random ones.
 */
export function assertEarned(model, { valueFunction: { stages }, lower }, { runs = 6, steps = 6, label = '' } = {}) {
  const flat = flatten(model);
  const random = seededRandom(1);
  const valueOf = (stage, beliefs) => beliefs.reduce((sum, one) => sum + bestAt(flat, stages[stage], one).value, 0);
  const tolerance = 1e-9 * Math.max(1, Math.abs(lower));
  const atStart = valueOf(stages.length - 1, startBeliefs(flat));
  assert.ok(Math.abs(atStart - lower) <= tolerance, `${label}: the vectors give ${atStart}, not ${lower}`);

  const drawn = (beliefs) => {
    let left = random() * massOf(beliefs.flat());
    const belief = beliefs.find((one) => (left -= massOf(one)) < 0) ?? beliefs[0];
    const mass = massOf(belief);
    return belief.map(([state, weight]) => [state, weight / mass]);
  };
  for (let run = 0; run < runs; run++) {
    const initial = run % 2 === 0 ? flat.initial : flat.initial.map(() => random() ** 4);
    let belief = drawn(startBeliefs({ ...flat, initial }));
    for (let stage = stages.length - 1, left = steps; stage >= 0 && left > 0; left--) {
      const { action, value } = bestAt(flat, stages[stage], belief);
      const { reward, children } = step(flat, belief, action);
      if (model.horizon !== null) stage--;
      const backedUp = reward + (stage < 0 ? 0 : model.discount * valueOf(stage, children));
      assert.ok(
        value <= backedUp + tolerance + 1e-12 * Math.abs(value),
        `${label}: a vector promises ${value}, and its action gives ${backedUp}`,
      );
      belief = drawn(children);
    }
  }
}
