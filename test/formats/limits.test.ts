import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readPolicy } from '../../src/formats/policies/policy.ts';
import { readModel } from '../../src/formats/read.ts';
import { LARGE_FILES, LONG_EXPRESSIONS, OVERSIZED_FILES, OVERSIZED_POLICY } from '../support/generated-files.ts';
import { modelOf } from './helpers.ts';

/** Each takes a second and uses up a limit that another case does too, so only the benchmark runs them. */
const SLOW_CASES = ['wildcards over many actions', 'a wide diagram', 'a product that multiplies out'];

for (const [name, { extension, text, limit }] of Object.entries(OVERSIZED_FILES)) {
  if (SLOW_CASES.includes(name)) continue;
  test(`${name}: the refusal names the limit`, async () => {
    const { problem, findings } = await readModel(`model.${extension}`, text());
    assert.equal(problem, null);
    assert.match(findings.find(({ code }) => code === 'limit').message, limit);
  });
}

for (const [name, { extension, text }] of Object.entries({ ...LARGE_FILES, ...LONG_EXPRESSIONS })) {
  test(`${name}: a generated file is read`, async () => {
    assert.ok(modelOf(await readModel(`model.${extension}`, text(0.2))).actions.length > 0);
  });
}

test('a policy with too many numbers is refused by name', async () => {
  const { model, text, limit } = OVERSIZED_POLICY;
  const wide = modelOf(await readModel('model.pomdp', model));
  assert.throws(() => readPolicy({ path: 'a.policy', text: text() }, wide, () => null), limit);
});
