import assert from 'node:assert/strict';
import { test } from 'node:test';
import { deserialize, serialize } from 'node:v8';
import { solvePointBased } from '../../src/solve/point/solve-point-based.ts';
import { NO_DEADLINE } from '../../src/support/deadline.ts';
import { problemIn } from '../support/analysed.ts';
import { assertEarned } from './beliefs.ts';

const ring = (horizon) => problemIn('examples/network.fpomdp', { constants: { N: 6 }, horizon }).model;

for (const horizon of [null, 9, 30]) {
  test(`a run continues from its checkpoint, and the bracket only narrows, with horizon ${horizon}`, () => {
    const model = ring(horizon);
    const shown = [];
    const run = (maxWork, checkpoint?) =>
      solvePointBased(model, { maxWork, checkpoint, onProgress: (bounds) => shown.push(bounds) }, NO_DEADLINE);
    const first = run(5e7);
    shown.push(first);
    const second = run(1e7, deserialize(serialize(first.checkpoint)));
    shown.slice(1).forEach(({ lower, upper }, at) => assert.ok(lower >= shown[at].lower && upper <= shown[at].upper));
    assert.ok(second.upper <= first.upper);

    const afresh = run(1e7);
    const gap = first.upper - first.lower;
    assert.ok(second.lower >= first.lower - 0.01 * gap, `${second.lower} after ${first.lower}`);
    assert.ok(second.upper - second.lower < afresh.upper - afresh.lower);
    if (horizon !== 30) assertEarned(model, second);
  });
}
