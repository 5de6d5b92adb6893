import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readModel } from '../../src/formats/read.ts';
import { LARGE_FILES, OVERSIZED_FILES } from '../support/generated-files.ts';
import { modelOf } from './helpers.ts';

for (const [name, { extension, text, limit }] of Object.entries(OVERSIZED_FILES)) {
  test(`${name}: the refusal names the limit`, async () => {
    const { problem, findings } = await readModel(`model.${extension}`, text());
    assert.equal(problem, null);
    assert.match(findings.find(({ code }) => code === 'limit').message, limit);
  });
}

for (const [name, { extension, text }] of Object.entries(LARGE_FILES)) {
  test(`${name}: a generated file is read`, async () => {
    assert.ok(modelOf(await readModel(`model.${extension}`, text(1))).actions.length > 0);
  });
}
