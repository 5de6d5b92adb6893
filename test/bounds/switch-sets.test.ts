import assert from 'node:assert/strict';
import { test } from 'node:test';
import { judgeApproximation } from '../../src/bounds/judge.ts';
import { diagramInteractions } from '../../src/bounds/switching/diagram-interactions.ts';
import { flowGeometry } from '../../src/bounds/switching/flow-geometry.ts';
import { gridInteractions } from '../../src/bounds/switching/grid-interactions.ts';
import { reducedSetOf } from '../../src/bounds/switching/reduced-set.ts';
import { lookUp } from '../../src/model/table.ts';
import { largestMagnitude } from '../../src/model/vector-math.ts';
import { childConstraints } from '../support/lattice.ts';
import { childScheme } from '../../src/schemes/lattice.ts';
import { projectionOf, restrictedTo, withLoneVariables } from '../../src/schemes/marginals.ts';
import { seededRandom } from '../../src/support/random.ts';
import { analysed, engine, problemFrom, problemIn } from '../support/analysed.ts';
import { assignmentOf, listStates } from '../support/belief-tree.ts';
import { assertClose } from '../support/close.ts';
import { randomModel } from '../support/random-model.ts';
import { randomMarginals } from '../support/random-scheme.ts';
import { subjectOf, switchSets } from '../support/subject.ts';

function setsBy(count, test) {
  const all = Array.from({ length: count }, (_, vector) => vector);
  return all.map((from) => all.filter((to) => to === from || test(from, to)));
}

/** The paper's LP over every state, with one equation for each joint value of each marginal and no shortcut. */
function flatSwitchSets(model, { partition, vectors }, marginals) {
  const states = listStates(model);
  const flat = vectors.map(({ values }) =>
    Float64Array.from(states, (state) => values[lookUp(partition, assignmentOf(state))]),
  );
  const shared = withLoneVariables(marginals, model.states.keys()).flatMap((marginal) => {
    const groups = Map.groupBy(states.keys(), (state) => marginal.map((variable) => states[state][variable]).join());
    return [...groups.values()].map((columns) => ({ columns, coefficients: columns.map(() => 1) }));
  });
  const lp = engine.lp.switchTest(
    flat,
    { blocks: Int32Array.from(states.keys()), balance: null, shared },
    1e-9 * largestMagnitude(flat),
  );
  return setsBy(flat.length, (from, to) => lp(from, to).kind !== 'stays');
}

function* cases(count, options = {}) {
  for (let seed = 0; seed < count; seed++) {
    const model = randomModel(seed, { variables: 3 + (seed % 2), values: 3 - (seed % 2), horizon: 2 });
    yield { seed, subject: subjectOf(model, options), marginals: randomMarginals(model, seededRandom(seed, 1)) };
  }
}

test('switch sets over blocks equal those over all states', () => {
  for (const { seed, subject, marginals } of cases(50, { representation: 'diagram' })) {
    const flat = subject.valueFunction.stages.flatMap(({ sets }) => flatSwitchSets(subject.model, sets[0], marginals));
    assert.deepEqual(switchSets(judgeApproximation(subject, projectionOf(marginals), engine)), flat, `seed ${seed}`);
  }
});

test('flows through the diagram give the same switch sets, and its differences the same vector-space test', () => {
  for (const { seed, subject, marginals } of cases(40)) {
    const set = subject.valueFunction.stages[1].sets[0];
    const reduced = reducedSetOf(subject.model, set);
    if (reduced.variables.length < 2) continue;
    const count = set.vectors.length;
    const kept = restrictedTo(marginals, reduced.variables);
    const lp = engine.lp.switchTest(reduced.vectors, flowGeometry(reduced, kept), reduced.tolerance);
    const byFlows = setsBy(count, (from, to) => lp(from, to).kind !== 'stays');
    assert.deepEqual(byFlows, flatSwitchSets(subject.model, set, marginals), `seed ${seed}`);
    const [byGrid, byDiagram] = [gridInteractions, diagramInteractions].map((of) =>
      setsBy(count, of(reduced).spannedBy(kept)),
    );
    assert.deepEqual(byDiagram, byGrid, `seed ${seed}`);
  }
});

test('adding a constraint never enlarges a switch set, and the vector-space test never shrinks one', () => {
  let shrunk = 0;
  for (const { seed, subject, marginals } of cases(40)) {
    const setsUnder = (scheme, switchTest = 'lp') =>
      // A fresh copy, so that nothing is inherited from the parent's verdicts.
      switchSets(
        judgeApproximation(
          { ...structuredClone({ ...subject, dynamics: null }), switchTest },
          projectionOf(scheme),
          engine,
        ),
      );
    const isWithin = (small, large) => small.every((set, at) => set.every((member) => large[at].includes(member)));
    const parent = setsUnder(marginals);
    assert.ok(isWithin(parent, setsUnder(marginals, 'vs')), `seed ${seed}`);
    for (const constraint of childConstraints(marginals, [...subject.model.states.keys()], 3).slice(0, 3)) {
      const child = setsUnder(childScheme(marginals, constraint));
      assert.ok(isWithin(child, parent), `seed ${seed}`);
      if (child.flat().length < parent.flat().length) shrunk++;
    }
  }
  assert.ok(shrunk > 10);
});

test('a tie under a density tree counts as a switch', () => {
  const guess = problemFrom(`model Guess horizon 1
    state Heads: bool
    action SayHeads { reward if Heads then 1 else 0 }
    action SayTails { reward if Heads then 0 else 1 }`);
  assert.equal(analysed(guess, { scheme: 'tree leaf' }).found.totals.u, 1);
  assert.equal(analysed(guess, { scheme: 'tree Heads' }).found.lossless, true);
});

test('the first decision is not discounted in U', () => {
  const { totals, loss } = analysed(problemIn('examples/coins.fpomdp', { horizon: 1 }), { scheme: '{}' }).found;
  assertClose([totals.u, loss.loss], [1.01, 0.99]);
});

test('equations that do not fit are dropped, and the analysis says so', () => {
  const wide = Array.from({ length: 14 }, (_, at) => `Ok[${at + 1}]`).join(', ');
  const { found, notes } = analysed(problemIn('examples/countdown.fpomdp', { horizon: 1 }), {
    scheme: `{${wide}}`,
    depth: 'schemes',
  });
  assert.equal(found.totals.u, 150);
  assert.match(notes.join(), /worst case was too costly to work out in full/);
});
