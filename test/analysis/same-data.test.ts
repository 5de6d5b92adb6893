// The equality by which keys, problems and views are compared.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isSameData } from '../../src/support/same-data.ts';

test('a field that is undefined counts as missing, and any other does not', () => {
  assert.ok(isSameData({ a: [NaN, Float64Array.of(1)], b: undefined }, { a: [NaN, Float64Array.of(1)], c: undefined }));
  for (const other of [{ b: null }, { constructor: 1 }, []])
    assert.ok(!isSameData({}, other) && !isSameData(other, {}));
});

test('a table that many actions share is compared once, and hides no other that differs', () => {
  let readings = 0;
  const table = (last) => ({
    get leaves() {
      readings++;
      return Array(20).fill(0).with(19, last);
    },
  });
  const actions = () => Array(1000).fill(table(1));
  assert.ok(isSameData(actions(), actions()));
  assert.ok(readings < 10, `${readings}`);
  assert.ok(!isSameData(actions(), actions().with(999, table(2))));
});
