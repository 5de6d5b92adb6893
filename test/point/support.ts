import assert from 'node:assert/strict';
import { solvePointBased } from '../../src/solve/point/solve-point-based.ts';
import { TUNING } from '../../src/solve/point/tuning.ts';
import { NO_DEADLINE } from '../../src/support/deadline.ts';
import { assertEarned } from './beliefs.ts';

/** Tunings under which small models take the paths that are meant for large ones. */
export const ONLY_REACHABLE = { listing: { allStatesUpTo: 0 } };
/** It needs the option `isTrial`. */
export const BY_PASSES = { listing: { trial: { ...TUNING.listing.trial, entries: 0 } } };
export const WIDE_SENSORS = { sensors: { jointEntries: 0, jointEntriesPerArrival: 0 } };
export const SHARED_STAGES = { longHorizons: { leastStages: 2, mostCells: 0 } };

export function tuned(changes, work) {
  const before = structuredClone(TUNING);
  for (const group of Object.keys(changes)) Object.assign(TUNING[group], changes[group]);
  try {
    return work();
  } finally {
    Object.assign(TUNING, before);
  }
}

/** Stops the solver at several moments, from its first bounds onwards. Returns the last solution. */
export function checkBounds(model, exact, label, { slack = 1e-9, works = [0, 1e5, 3e8], ...options } = {}) {
  const check = ({ lower, upper }) =>
    assert.ok(lower <= exact + slack && exact <= upper + slack, `${label}: ${exact} is not in [${lower}, ${upper}]`);
  const solutions = works.map((maxWork) =>
    solvePointBased(model, { maxWork, onProgress: check, ...options }, NO_DEADLINE),
  );
  for (const solution of solutions) {
    check(solution);
    assertEarned(model, solution, { label, runs: 2, steps: 4 });
  }
  return solutions.at(-1);
}

export function assertMet({ lower, upper, converged }, precision, label) {
  assert.ok(converged && upper - lower <= precision, `${label}: the bounds stay at ${lower} and ${upper}`);
}
