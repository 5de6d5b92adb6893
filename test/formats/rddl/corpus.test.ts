// The public RDDL problems.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { ROOT } from '../../../scripts/project.ts';
import { DiagramStore } from '../../../src/model/diagram-store.ts';
import { probabilityOf } from '../../../src/monitor/simulator.ts';
import { inCorpus, withCorpus } from '../../support/files.ts';
import { modelIn } from '../../support/model-in.ts';
import { modelOf, readFile } from '../helpers.ts';
import { chances, namesOf } from './support.ts';

/** By file: the numbers of ground state, observation and action fluents, all Boolean. */
const SIZES = JSON.parse(fs.readFileSync(path.join(ROOT, 'test', 'reference', 'rddl-sizes.json'), 'utf8'));

test('the competition instances have their sizes', withCorpus, async () => {
  for (const [file, sizes] of Object.entries(SIZES)) {
    const { states, observations, actions, horizon, discount } = await modelIn(inCorpus(file));
    const fluents = actions.slice(1).filter(({ name }) => !name.includes('+'));
    assert.deepEqual([states.length, observations.length, fluents.length], sizes, file);
    assert.deepEqual([actions[0].name, horizon, discount], ['noop', 40, 1]);
  }
});

test('ComplexSysAdmin keeps the intermediate fluents that its observations read', withCorpus, async () => {
  const model = await modelIn(inCorpus('rddl/ComplexSysAdmin/instance0.rddl'));
  assert.deepEqual(namesOf(model.states).slice(7).sort(), ['net-status-enum', 'net-status-real', 'running(c8)']);
  assert.deepEqual(chances(model, 'net-status-enum', { "net-status-real'": 0.5 }), {
    '@poor': 0.1,
    '@good': 0.45,
    '@excellent': 0.45,
  });
});

test('SysAdmin 1 has the tables of its translation into SPUDD', withCorpus, async () => {
  const ours = await modelIn(inCorpus('rddl/SysAdmin/instance1.rddl'));
  const theirs = modelOf(await readFile(inCorpus('spudd/sysadmin_inst_pomdp__1.sperseus')));
  const translated = (name) => name.replace('(', '__').replace(')', '').replace('-', '_');
  for (const part of ['states', 'observations'])
    assert.deepEqual(namesOf(ours[part]).map(translated), namesOf(theirs[part]));

  // Within one store, equal functions are equal diagrams. The translation lists true before false.
  const store = new DiagramStore({ sizeOf: () => 2 });
  const functionsOf = (model, truth) => {
    const diagramOf = (table, valueOf) => {
      const nodes = table.nodes.map(({ slot, children }) => ({
        slot,
        children: truth === 1 ? children : children.toReversed(),
      }));
      return store.fromTable({ ...table, nodes }, (leaf) => store.constant(valueOf(leaf)));
    };
    const rounded = (diagram) => store.map(diagram, (value) => Number(value.toFixed(9)));
    const chanceOfTrue = (table) => rounded(diagramOf(table, (row) => probabilityOf(row, truth)));
    const total = (terms) =>
      rounded(terms.map((term) => diagramOf(term, Number)).reduce((a, b) => store.combine(a, b, (x, y) => x + y)));
    const actions = model.actions.map(({ name, transitions, sensors, rewards }) => [
      translated(name),
      [...[...transitions, ...sensors].map(chanceOfTrue), total(rewards)],
    ]);
    return {
      initial: model.initial.map(chanceOfTrue),
      actions: Object.fromEntries(actions),
      timing: [model.horizon, model.discount],
    };
  };
  assert.deepEqual(functionsOf(ours, 1), functionsOf(theirs, 0));
});
