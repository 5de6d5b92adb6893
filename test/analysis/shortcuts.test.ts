// What the analysis says and measures where a factored agent's update is not exact.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { misjudgementAt } from '../../src/evaluate/mistakes/misjudgement.ts';
import { referenceMonitor } from '../../src/evaluate/reference-monitor.ts';
import { emptyAssignment } from '../../src/model/model.ts';
import { constantTable } from '../../src/model/table.ts';
import { initialNetwork } from '../../src/monitor/inference/initial-network.ts';
import { projectedBelief } from '../../src/monitor/projected.ts';
import { NO_DEADLINE } from '../../src/support/deadline.ts';
import { analysed, problemFrom, problemOf } from '../support/analysed.ts';
import { indicator } from '../support/term-sets.ts';
import { wards } from '../support/wards.ts';

/** A term for each of the variables, and a vector for each row of weights, whose action is the row's number. */
function weighing(model, variables, rows = [variables.map(() => 0)]) {
  const terms = variables.map((variable, column) => indicator(model, [[variable, 1]], column));
  const vectors = rows.map((row, action) => ({ action, values: Float64Array.from(row), successors: null }));
  const sets = [{ terms, blockCount: terms.length, outcomes: [], vectors }];
  const stages = [{ stagesToGo: null, setOf: constantTable(0), sets }];
  return { stages, origin: 'factored', scheme: [], convergence: null };
}

const notesOn = (model) =>
  analysed(problemOf(model), { valueFunction: weighing(model, [0]), depth: 'solve', runs: 10 }).notes;

test('one note names the observations that are left out, and there is none where all of them count', () => {
  const { model } = problemFrom(`model Row horizon 2
    state On[0..29]: bool observation Seen[0..29]: bool
    action Wait {
      for i in 0..29 {
        On[i]' ~ bernoulli(if On[i] and On[min(29, i + 1)] then 0.8 else 0.3)
        Seen[i] ~ bernoulli(if On[i]' then 0.9 else 0.1)
      }
    }`);
  const notes = notesOn(model);
  assert.equal(notes.length, 1);
  assert.match(notes[0], /leaves out Seen\[0\], .* For example, Seen\[\d+\] bears on On\[\d+\]/);
  assert.deepEqual(notesOn(wards(15)), []);
});

test('the reference is a particle filter, with enough particles for sharp sensors, where no scheme can follow', () => {
  // Each reading says whether an odd number of some bits are set, which tells nothing of any one or two of them.
  const { model } = problemFrom(`model Code horizon 14
    state Bit[1..9]: bool state Noise[1..24]: bool visible state Clock: 1..14
    observation Odd: bool observation Loud: bool
    initial { Clock = 1 }
    action Wait {
      Clock' = min(14, Clock + 1)
      Odd = mod(sum(i in 1..9: if mod(i + Clock', 9) < 5 and Bit[i]' then 1 else 0), 2) == 1
      for i in 1..24 { Noise[i]' ~ bernoulli(0.5) }
      Loud = sum(i in 1..24: if Noise[i]' then 1 else 0) > 12
      reward sum(i in 1..9: if Bit[i] then 1 else 0)
    }
    action Rest {}`);
  const valueFunction = weighing(model, [0, 1, 2, 3, 4, 5, 6, 7, 8]);
  assert.deepEqual(referenceMonitor({ model, valueFunction }, NO_DEADLINE), { kind: 'particles', count: 2048 });
});

test('a wrong decision is not blamed on a variable that no reward and no later step reads', () => {
  const model = wards(2);
  const [infected, fever] = [1, 3];
  const valueFunction = weighing(
    model,
    [infected, fever],
    [
      [0, 0],
      [1, 50],
    ],
  );
  const believing = (value) => {
    const initial = { variables: [infected, fever], states: [[value, value]], probabilities: [1] };
    return projectedBelief(initialNetwork(model, emptyAssignment(model), initial));
  };
  const decision = { stage: 0, set: 0, executed: 0, belief: believing(0) };
  assert.deepEqual(misjudgementAt({ model, valueFunction }, decision, 1, believing(1)), {
    conditions: [{ variable: infected, value: 1 }],
    believed: 0,
    actual: 1,
  });
});
