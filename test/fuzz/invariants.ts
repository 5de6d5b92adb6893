import assert from 'node:assert/strict';
import { cycleIn } from '../../src/formats/reading/dependencies.ts';
import { slotSize } from '../../src/model/model.ts';
import { slotKind } from '../../src/model/slot.ts';

const isWithin = ({ start, end }, text) => Number.isInteger(start) && 0 <= start && start <= end && end <= text.length;

export function checkMessage(message, text) {
  const slip = /undefined|\[object /.exec(message)?.[0];
  assert.ok(message !== '' && (slip === undefined || text.includes(slip)), message);
}

/** A reading is a sound model or located errors. */
export function checkReading({ problem, sources, findings }, text) {
  for (const { span, message } of findings) {
    assert.ok(isWithin(span, text), `${message} is outside the text`);
    checkMessage(message, text);
  }
  assert.equal(
    problem === null,
    findings.some(({ severity }) => severity === 'error'),
  );
  if (problem === null) return;
  for (const part of ['states', 'observations', 'actions']) {
    assert.equal(sources[part].filter((span) => isWithin(span, text)).length, problem.model[part].length);
  }
  checkModel(problem.model);
}

function checkModel(model) {
  const { states, observations, initial, actions, discount } = model;
  assert.ok(discount >= 0 && discount <= 1 && actions.length > 0);
  for (const { values } of [...states, ...observations])
    assert.ok(values.length > 0 && new Set(values).size === values.length);
  const seen = new Set([null]);
  const checkNetwork = (tables, variables, kinds) => {
    assert.equal(tables.length, variables.length);
    tables.forEach((table, at) => {
      if (!seen.has(table)) checkTable(model, table, kinds, (row) => isDistribution(row, variables[at].values.length));
      seen.add(table);
    });
  };
  checkNetwork(initial, states, ['current']);
  assert.equal(cycleIn(initial, 'current'), null);
  for (const { transitions, sensors, rewards } of actions) {
    checkNetwork(transitions, states, ['current', 'next']);
    checkNetwork(sensors, observations, ['next']);
    assert.equal(cycleIn(transitions, 'next'), null);
    for (const term of rewards) checkTable(model, term, ['current', 'next', 'observation'], Number.isFinite);
  }
}

function isDistribution({ values, probabilities }, size) {
  const ascends = values.every((value, at) => value > (values[at - 1] ?? -1) && value < size && probabilities[at] > 0);
  return ascends && Math.abs(probabilities.reduce((sum, probability) => sum + probability, 0) - 1) < 1e-9;
}

function checkTable(model, { root, nodes, leaves }, kinds, isLeaf) {
  const reached = new Set([root]);
  nodes.forEach(({ slot, children }, node) => {
    assert.ok(slot >= 0 && kinds.includes(slotKind(slot)) && children.length === slotSize(model, slot), `slot ${slot}`);
    assert.ok(children.every((child) => reached.add(child) && child < node && ~child < leaves.length));
  });
  assert.equal(reached.size, nodes.length + leaves.length);
  assert.ok(leaves.every(isLeaf), 'a leaf is not sound');
}

export function checkValueFunction({ stages }, model) {
  assert.equal(stages.length, model.horizon ?? 1);
  for (const { vectors, blockCount } of stages.flatMap(({ sets }) => sets)) {
    assert.ok(vectors.length > 0);
    for (const { action, values, successors } of vectors) {
      assert.ok(action in model.actions && values.length === blockCount && values.every(Number.isFinite));
      assert.ok(successors === null || successors.every((successor) => successor >= 0));
    }
  }
}
