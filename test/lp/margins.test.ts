import assert from 'node:assert/strict';
import { test } from 'node:test';
import createGlpk from 'glpk.js/node';
import { dot, largestMagnitude } from '../../src/model/vector-math.ts';
import { assertClose } from '../support/close.ts';
import { rows, VECTOR_FAMILIES } from './inputs.ts';
import { assertBelief, casesOf, fast, leadsOf, leastAt, reference } from './support.ts';

function problemFor({ seed, between, draw }) {
  // Every eighth is wide enough to get its columns on demand.
  const width = seed % 8 === 7 ? between(130, 200) : between(2, 14);
  const [own, ...rivals] = draw(between(2, 30), width);
  const [best, ...others] = draw(between(2, 12), width);
  return { margins: leadsOf(own, rivals), floors: seed % 2 === 0 ? [] : leadsOf(best, others) };
}

for (const family of Object.keys(VECTOR_FAMILIES)) {
  test(`the kernel and glpk.js find the same optimum on ${family} rows`, () => {
    for (const each of casesOf(family, 40)) {
      const problem = problemFor(each);
      const [ours, theirs] = [fast, reference].map((lp) => lp.maximizeMargin(problem));
      const tolerance = 1e-9 * largestMagnitude(problem.margins) + 1e-300;
      // A witness may miss a floor by its slack, so where the floors leave no room either answer is right.
      const room = problem.floors.length > 0 && fast.maximizeMargin({ margins: problem.floors, floors: [] }).upper;
      const isClear = room === false || Math.abs(room) > 1e-4 * largestMagnitude(problem.floors);
      if (isClear) {
        assert.ok(ours.lower <= theirs.upper + tolerance && theirs.lower <= ours.upper + tolerance, each.label);
        assert.ok(ours.upper === -Infinity || ours.upper - ours.lower <= tolerance, each.label);
      }
      if (ours.belief === null) continue;
      assertBelief(ours.belief, each.label);
      assert.ok(Math.abs(leastAt(problem.margins, ours.belief) - ours.lower) <= 1e-3 * tolerance, each.label);
      for (const floor of problem.floors) assert.ok(dot(floor, ours.belief) >= -2e-11 * largestMagnitude([floor]));
    }
  });
}

test('an LP that is posed to glpk.js with none of our code has the same optimum', async () => {
  const glpk = await createGlpk();
  for (const each of [...casesOf('plain', 24), ...casesOf('degenerate', 24)]) {
    const problem = problemFor(each);
    const atLeast = (row, ofD) => ({
      vars: [...Array.from(row, (coef, column) => ({ name: `b${column}`, coef })), { name: 'd', coef: ofD }],
      bnds: { type: glpk.GLP_LO, lb: 0, ub: 0 },
    });
    const constraints = [
      {
        ...atLeast(
          problem.margins[0].map(() => 1),
          0,
        ),
        bnds: { type: glpk.GLP_FX, lb: 1, ub: 1 },
      },
      ...problem.margins.map((row) => atLeast(row, -1)),
      ...problem.floors.map((row) => atLeast(row, 0)),
    ];
    const { result } = glpk.solve(
      {
        name: 'margin',
        objective: { direction: glpk.GLP_MAX, name: 'd', vars: [{ name: 'd', coef: 1 }] },
        subjectTo: constraints.map((constraint, at) => ({ ...constraint, name: `r${at}` })),
        bounds: [{ name: 'd', type: glpk.GLP_FR, lb: 0, ub: 0 }],
      },
      { msglev: glpk.GLP_MSG_OFF },
    );
    const { upper } = fast.maximizeMargin(problem);
    if (result.status === glpk.GLP_OPT) assertClose(upper, result.z, 1e-6, each.label);
    else assert.equal(upper, -Infinity, each.label);
  }
});

for (const [name, lp] of Object.entries({ fast, reference })) {
  test(`the ${name} engine solves matching pennies, with and without floors`, () => {
    const margins = rows([1, -1], [-1, 1]);
    const free = lp.maximizeMargin({ margins, floors: [] });
    assertClose([free.lower, free.upper, ...free.belief], [0, 0, 0.5, 0.5], 1e-12);
    const bound = lp.maximizeMargin({ margins, floors: rows([1, -3]) });
    assertClose([bound.lower, bound.upper, ...bound.belief], [-0.5, -0.5, 0.75, 0.25], 1e-12);
    const none = lp.maximizeMargin({ margins, floors: rows([1, -3], [-3, 1]) });
    assert.deepEqual(none, { lower: -Infinity, upper: -Infinity, belief: null });
  });
}

test('with a threshold, the bounds hold and fall on the right side of it', () => {
  for (const each of casesOf('plain', 60)) {
    const problem = { ...problemFor(each), floors: [] };
    const optimum = fast.maximizeMargin(problem).upper;
    for (const threshold of [optimum - 0.1, optimum - 1e-9, optimum + 1e-9, optimum + 0.1]) {
      const { lower, upper } = fast.maximizeMargin(problem, threshold);
      assert.ok(lower <= optimum + 1e-11 && upper >= optimum - 1e-11, each.label);
      assert.ok(threshold < optimum ? lower > threshold : upper <= threshold, each.label);
    }
  }
});

test('values near the end of the number range are refused in words, and the engine goes on', () => {
  for (const value of [1e301, Infinity]) {
    assert.throws(() => fast.maximizeMargin({ margins: rows([value, 0], [0, 1]), floors: [] }), /Scale the rewards/);
  }
  for (const value of [1e299, 1e-280]) {
    const { lower } = fast.maximizeMargin({ margins: rows([value, 0], [0, value]), floors: [] });
    assertClose(lower / value, 0.5, 1e-12);
  }
});
