// Figures from an independent brute-force implementation.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { vectorCount } from '../../src/model/value-function.ts';
import { analysed, problemIn } from '../support/analysed.ts';
import { assertClose } from '../support/close.ts';
import { textOf } from '../support/files.ts';

const cases = JSON.parse(textOf('test/reference/analysis.json'));

function overridesOf([flag, value]) {
  if (flag === '--horizon') return { horizon: Number(value) };
  return flag === '--set' ? { constants: { [value.split('=')[0]]: Number(value.split('=')[1]) } } : {};
}

for (const expected of cases) {
  test(`${expected.file} ${expected.args.join(' ')} with ${expected.scheme}`, () => {
    const problem = problemIn(expected.file.replace(/^reference/, 'test/reference'), overridesOf(expected.args));
    const depth = 'e' in expected ? 'losses' : 'schemes';
    const { status, solution, found } = analysed(problem, { scheme: expected.scheme, depth });
    assert.equal(status, 'done');
    assertClose(solution.value, expected.value);
    assert.deepEqual(solution.valueFunction.stages.map(vectorCount), expected.vectorCounts);
    const sizes = found.vectors.map((sets) => sets.flat().reduce((sum, { switchSet }) => sum + switchSet.length, 0));
    assert.deepEqual(sizes, expected.switchSetSizes);
    assertClose(found.stageBounds, expected.stageBounds);
    assertClose(found.totals.u, expected.u);
    if (depth === 'schemes') return;
    assertClose([found.totals.e, found.totals.eRegion], [expected.e, expected.eRegion]);
    assertClose(found.loss.loss, expected.loss);
    const worst = found.worst?.loss ?? 0;
    assert.ok(worst >= 0.99 * expected.worstLossSeen && worst <= found.totals.eRegion + 1e-9, `worst loss ${worst}`);
  });
}
