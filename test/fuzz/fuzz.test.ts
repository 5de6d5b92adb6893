import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fuzz } from './fuzz.ts';
import { TARGETS } from './targets.ts';

for (const [name, target] of Object.entries(TARGETS)) {
  test(`mutated ${name} files end in a result or in located errors`, () => {
    const count = name === 'fpomdp' ? 150 : 300;
    assert.ok(target.seeds.every(target.run), 'every seed is accepted as it is');
    const { accepted, failures } = fuzz(target, { seed: 1, count });
    assert.deepEqual(failures.slice(0, 1), []);
    assert.ok(accepted < count && (accepted > 0 || name === 'json'), `${accepted} accepted`);
  });
}

test('a parser that throws is reported with its input', () => {
  const broken = { seeds: [{ text: 'a b c' }], run: ({ text }) => text.missing.length };
  assert.deepEqual(
    fuzz(broken, { seed: 1, from: 5, count: 2 }).failures.map(({ index }) => index),
    [5, 6],
  );
});

test('a parser that hangs is stopped, and reported', () => {
  const run = () => {
    for (;;);
  };
  const { failures } = fuzz({ seeds: [{ text: 'a' }], run }, { seed: 1, count: 1, patienceMs: 20 });
  assert.match(failures[0].error.message, /timed out/);
});
