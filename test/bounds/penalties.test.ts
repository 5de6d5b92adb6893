// Penalties that stand for "never" must change no printed digit and break no bound. PENALTY_ROUNDS=20 tries more models.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parsePolicy } from '../../src/agent/policy-file/parse.ts';
import { serializePolicy } from '../../src/agent/policy-file/serialize.ts';
import { isLossless } from '../../src/analysis/lossless.ts';
import { eBounds } from '../../src/bounds/e-bound.ts';
import { judgeApproximation } from '../../src/bounds/judge.ts';
import { uBound } from '../../src/bounds/u-bound.ts';
import { valueAtStart } from '../../src/model/evaluate.ts';
import { valueText } from '../../src/present/solution.ts';
import { engine } from '../support/analysed.ts';
import { subjectOf } from '../support/subject.ts';
import { byListing, PENALTIES, plainModel } from './penalised-models.ts';

const ROUNDS = Number(process.env.PENALTY_ROUNDS ?? 1);
const HORIZONS = [1, 2, 3, 2, 3, 2, 3, 2, 3, 20, 20, 60, null, 1000];
/** What the listing's own sums can be off by, as a share of the value. */
const ROUNDING = 1e-11;

function check(model, label) {
  const subject = subjectOf(model);
  const { valueFunction, dynamics } = subject;
  const solution = {
    valueFunction,
    method: 'exact',
    value: valueAtStart(model, valueFunction),
    upper: null,
    complete: true,
  };
  const plans = judgeApproximation(subject, { kind: 'projection', marginals: [] }, engine);
  const exported = parsePolicy(serializePolicy({ model, valueFunction, plans }));
  const { optimum, earned } = byListing(model, exported);
  const loss = optimum - earned - ROUNDING * Math.max(1, Math.abs(optimum));

  const printed = valueText(model, { ...solution, valueFunction: exported.valueFunction });
  assert.ok(
    [-1e-8, 1e-8].some((share) => printed === `Optimal value ${Number((optimum * (1 + share)).toPrecision(6))}`),
    `${label}: ${printed}, for ${optimum}`,
  );
  const term = valueFunction.convergence?.residualTerm ?? 0;
  const { e, eRegion } = eBounds(subject, dynamics, plans, engine);
  for (const bound of [uBound(model, plans), e, eRegion])
    assert.ok(loss <= bound + term, `${label}: ${loss} > ${bound}`);
  if (loss > 1e-5) assert.ok(!isLossless(model, solution, plans), label);

  // The bounds hold for any agent that keeps to its switch sets. This shows that the sets are not too small.
  if (model.horizon !== null && model.horizon <= 20) {
    const free = plans.map((sets) => sets.map((vectors) => vectors.map((plan) => ({ ...plan, switchSet: null }))));
    assert.ok(Math.abs(byListing(model, { ...exported, plans: free }).earned - earned) <= 1e-6, label);
  }
  return loss;
}

for (const [index, [place, penalise]] of Object.entries(PENALTIES).entries()) {
  test(`a penalty of 1e3 to 1e15 on ${place} breaks no bound and changes no digit`, () => {
    let lossy = 0;
    for (let turn = 0; turn < HORIZONS.length * ROUNDS; turn++) {
      const seed = 10_000 * index + turn;
      const [horizon, penalty] = [HORIZONS[turn % HORIZONS.length], 10 ** (3 + ((5 * turn + 4 * index) % 13))];
      const label = `seed ${seed}, horizon ${horizon}, penalty ${penalty.toExponential()}`;
      if (check(penalise(plainModel(seed, horizon), penalty), label) > 1e-3) lossy++;
    }
    assert.ok(lossy >= 2, `only ${lossy} models lost anything, so the bounds were hardly tried`);
  });
}
