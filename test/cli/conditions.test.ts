// `when`, from the text to each solver, to the agents and through each conversion.

import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { analyze, createAgent, loadModel, parsePolicy, serializePolicy, solve } from '../../src/library/index.ts';
import { needing, PYTHON, record, replayInPython } from '../agent/replay.ts';
import { problemFrom } from '../support/analysed.ts';
import { beliefTreeValue } from '../support/belief-tree.ts';
import { folder, jsonOf } from '../support/cli.ts';
import { assertClose } from '../support/close.ts';
import { learntPolicy } from '../support/learnt-policy.ts';

/** Driving pays best everywhere, and no action is allowed everywhere. */
const TEXT = `model Van horizon 4 discount 0.9
  visible state Fuel: 0..2 state Worn, Loose: bool observation Rattle: bool
  initial { Worn ~ bernoulli(0.4) Loose ~ bernoulli(if Worn then 0.8 else 0.1) }
  action Drive when Fuel > 0 {
    Fuel' = max(Fuel - 1, 0)
    Rattle ~ bernoulli(if Loose' then 0.9 else 0.2)
    reward if Worn and Loose then 1 else 10
  }
  action Fill when Fuel < 2 { Fuel' = 2 cost 3 }
  action Mend at 2..3 when Fuel == 0 { Fuel' = 1 Worn' = false cost 2 }`;
const FORBIDDEN = ['Drive 0', 'Fill 2', 'Mend 1', 'Mend 2'];
const VALUE = beliefTreeValue(problemFrom(TEXT).model);

const path = join(folder, 'van.fpomdp');
writeFileSync(path, TEXT);
const model = await loadModel(path);

/** The action and the fuel at every decision of every run. */
function decisionsOf(policy, history = []) {
  const agent = createAgent(policy);
  let action;
  for (const seen of history) {
    agent.observe(seen);
    action = agent.act();
  }
  const fuel = history.at(-1)?.Fuel;
  const own = action === undefined ? [] : [`${action} ${fuel}`];
  if (agent.done) return own;
  const next = {
    undefined: [0, 1, 2].map((Fuel) => ({ Fuel })),
    Drive: [false, true].map((Rattle) => ({ Fuel: Math.max(fuel - 1, 0), Rattle })),
    Fill: [{ Fuel: 2 }],
    Mend: [{ Fuel: 1 }],
  }[action];
  return [...own, ...next.flatMap((seen) => decisionsOf(policy, [...history, seen]))];
}

function assertObeys(policy) {
  const decisions = decisionsOf(policy);
  assert.ok(decisions.includes('Drive 1'));
  assert.deepEqual(
    FORBIDDEN.filter((decision) => decisions.includes(decision)),
    [],
  );
}

test('the conditions matter', () => {
  assert.ok(beliefTreeValue(problemFrom(TEXT.replace('when Fuel > 0', '')).model) > VALUE + 5);
});

for (const method of ['exact', 'monahan', 'point']) {
  test(`the ${method} method keeps to the conditions, and so do its stored and generated agents`, async (t) => {
    const { value, policy } = await analyze(model, { method, threads: 1, quick: true, scheme: '{}' });
    assertClose(value, VALUE, 1e-4);
    const stored = parsePolicy(serializePolicy(policy));
    assertObeys(stored);
    await t.test('in Python', needing(PYTHON), () => replayInPython(record(stored, { runs: 20 })));
  });
}

test('a factored policy keeps to the conditions, and so do its stored and generated agents', async (t) => {
  const stored = parsePolicy(serializePolicy(learntPolicy(problemFrom(TEXT).model, 500)));
  assertObeys(stored);
  await t.test('in Python', needing(PYTHON), () => replayInPython(record(stored, { runs: 20 })));
});

for (const extension of ['alpha', 'policy']) {
  test(`vectors that are exported as .${extension} come back with their conditions`, async () => {
    await jsonOf('export', path, `van.${extension}`, '--threads', '1');
    const { value, policy } = await solve(model, { policy: join(folder, `van.${extension}`), threads: 1 });
    assertClose(value, VALUE, 1e-6);
    assertObeys(policy);
  });
}

for (const extension of ['fpomdp', 'pomdp', 'pomdpx']) {
  test(`the model has the same value as .${extension}`, async () => {
    const { notes } = await jsonOf('convert', path, `copy.${extension}`);
    assert.equal(/condition of Drive, Fill or Mend fails/.test(notes.join()), extension !== 'fpomdp');
    const horizon = Number(/--horizon (\d+)/.exec(notes.join())?.[1] ?? 4);
    const copy = await loadModel(join(folder, `copy.${extension}`), { horizon });
    assertClose((await solve(copy, { threads: 1 })).value, VALUE, 1e-4);
  });
}
