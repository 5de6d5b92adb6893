import assert from 'node:assert/strict';
import { solveExact } from '../../src/solve/exact/value-iteration.ts';
import { engine } from './analysed.ts';

/** A solved model, ready for the bounds and the search. */
export function subjectOf(model, options = {}) {
  const { valueFunction, dynamics, limit } = solveExact(model, options, engine);
  assert.equal(limit, null);
  return { model, valueFunction, dynamics, switchTest: 'lp', visits: null };
}

export function switchSets(vectors) {
  return vectors.flat(2).map(({ switchSet }) => switchSet);
}
