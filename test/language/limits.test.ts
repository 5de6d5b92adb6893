import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readFpomdp } from '../../src/language/read.ts';
import { LIMITS } from '../../src/support/limits.ts';
import { problemOf, sample } from './check.ts';
import { OVERSIZED } from './oversized.ts';

/** Using up the steps takes a second, so the benchmark runs the other ways of doing it. */
const STEP_CASES = ['doublings', 'loops'];

for (const [what, { limit, text }] of Object.entries(OVERSIZED)) {
  if (limit.source === 'steps' && !STEP_CASES.includes(what)) continue;
  test(`a file past the limit on ${what} is refused by name, and the next one is read`, () => {
    const { problem, findings } = readFpomdp(text());
    assert.equal(problem, null);
    assert.equal(findings[0].code, 'limit');
    assert.match(findings[0].message, limit);
    assert.deepEqual(readFpomdp(sample('tiger')).findings, []);
  });
}

test('what stays within the limits is read', () => {
  // The block and the reward's own expression are two of the levels.
  const depth = LIMITS.nesting - 2;
  problemOf(`action Go { reward ${'abs(-'.repeat(depth)}1${')'.repeat(depth)} }`);
  problemOf(`action Go { reward 1${' + 1'.repeat(6000)} }`);
  problemOf(`action Go { reward ${'if A then 1 else '.repeat(500)}0 }`);
  problemOf(`const ${'x'.repeat(LIMITS.name - 1)} = 1`);
});
