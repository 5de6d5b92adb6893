import assert from 'node:assert/strict';
import { test } from 'node:test';
import { slotKind } from '../../src/model/slot.ts';
import { schemeText } from '../../src/present/schemes.ts';
import { networkLayout, NODE_HEIGHT } from '../../src/report/views/network-layout.ts';
import { actionNetwork, occasionsOf } from '../../src/report/views/networks.ts';
import { problemFrom, problemIn } from '../support/analysed.ts';
import { PATROL, studied } from './support.ts';

const factory = studied(problemIn('examples/factory.fpomdp'), { depth: 'schemes' });
const line = studied(problemIn('examples/line.fpomdp', { horizon: 2 }), { depth: 'schemes' });

function networksOf({ model, solved: { valueFunction }, judged }, scheme?, extent = 'chosen') {
  return occasionsOf(model, valueFunction).map((occasion) => ({
    name: model.actions[occasion.action].name,
    ...actionNetwork(model, valueFunction, judged(scheme), occasion, extent),
  }));
}

test("the factory's kept correlations, stage by stage", () => {
  const text = (side) => (side === null ? 'end' : schemeText(factory.model, side.kept));
  const told = networksOf(factory).map(({ name, before, after }) => `${text(before)} ${name} ${text(after)}`);
  assert.deepEqual(told.slice(0, 5), [
    '{} StampP1 {}',
    '{} StampP2 {}',
    '{} StampP3 {FM, F3}',
    '{FM, F3} StampP4 {F3, F4}',
    '{F3, F4} ProcessP1 {F3, F4}',
  ]);
  assert.deepEqual(told.slice(8), ['{F3, F4} ProcessP34 end', '{F3, F4} RejectP34 end']);
});

test('a lossy scheme shows what it drops', () => {
  const { before } = networksOf(factory, 'Closest').find(({ name }) => name === 'ProcessP34');
  assert.deepEqual(before, { kept: [[1, 2]], dropped: [[3, 4]] });
});

test('arcs follow the tables, and a reward that reads nothing is named', () => {
  const { nodes, paths } = networkLayout(factory.model, networksOf(factory)[0], () => 20);
  const label = (slot) => nodes.find((node) => node.slot === slot).label;
  const arcs = paths.map(({ arc }) => `${label(arc.from)}${arc.persists ? '=' : '>'}${label(arc.to)}`);
  assert.deepEqual(arcs, ['FM=FM′', 'FM>F1′', 'F2=F2′', 'F3=F3′', 'F4=F4′']);
  assert.equal(networkLayout(factory.model, networksOf(factory).at(-1), () => 20).nodes.at(-1).label, 'reward 3.3');
});

test('of many variables, only those that bear on the decision are drawn unless all are asked for', () => {
  const [{ variables, arcs }] = networksOf(line);
  assert.deepEqual(
    variables.map((at) => line.model.states[at].name),
    ['Worn', 'Bad[38]', 'Bad[39]', 'Bad[40]'],
  );
  assert.equal(arcs.filter(({ to }) => to !== 'reward' && slotKind(to) === 'observation').length, 1);
  assert.equal(networksOf(line, undefined, 'all')[0].variables.length, 41);
});

test('there are networks before there are results, and no marginals for a density tree', () => {
  const { model } = factory;
  assert.equal(occasionsOf(model, null).length, 10);
  assert.equal(actionNetwork(model, null, undefined, { stage: null, action: 0 }, 'chosen').arcs.length, 5);
  assert.ok(
    networksOf(studied(problemFrom(PATROL), { depth: 'schemes' }), 'Coarse').every(({ before }) => before === null),
  );
});

test('every part lies within the drawing, and no two boxes or bars overlap', () => {
  for (const [{ model }, networks] of [
    [factory, networksOf(factory, 'Closest')],
    [line, networksOf(line, undefined, 'all')],
  ]) {
    for (const network of networks) {
      const { width, height, nodes, bands } = networkLayout(model, network, (text) => 7 * text.length);
      const boxes = [
        ...nodes.map(({ x, y, width }) => [x, x + width, y - NODE_HEIGHT / 2, y + NODE_HEIGHT / 2]),
        ...bands.map(({ x, ys }) => [x - 4, x + 4, ys[0] - 4, ys.at(-1) + 4]),
      ];
      boxes.forEach(([left, right, top, bottom], at) => {
        assert.ok(left >= 0 && right <= width && top >= 0 && bottom <= height);
        assert.ok(boxes.slice(0, at).every(([l, r, t, b]) => r <= left || right <= l || b <= top || bottom <= t));
      });
    }
  }
});

test("a large model's drawings begin with one action of each family, and show the variable that each is about", () => {
  const { model } = problemIn('examples/fleet.fpomdp');
  const occasions = occasionsOf(model, null);
  const nameOf = ({ action }) => model.actions[action].name;
  assert.deepEqual(occasions.slice(0, 5).map(nameOf), ['Wait', 'Inspect[1]', 'Repair[1]', 'Recall', 'Inspect[2]']);
  for (const name of ['Inspect[19]', 'Repair[19]']) {
    const { variables } = actionNetwork(
      model,
      null,
      undefined,
      occasions.find((own) => nameOf(own) === name),
      'chosen',
    );
    assert.ok(
      variables.length <= 12 && variables.some((variable) => model.states[variable].name === 'Cracked[19]'),
      name,
    );
  }
});
