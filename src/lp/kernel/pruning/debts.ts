// By vector, how far above it those may be that went because of it. That much is taken from its own tolerance, so a chain
// of nearly equal vectors cannot add up to more than one tolerance.

import { Ints, none } from '../memory';
import { marginProgram as program } from '../programs/margin-program';
import { indexOf } from '../programs/program';
import { marginsUsed, marginsUsedCount, threshold, upper } from '../proof';
import { solve } from '../solve';

/** A debt below this share of the largest value is rounding, and is not worth recording. */
const LEAST_DEBT = 1e-14;

export let debts = none<f64>();

export function clearDebts(ids: Ints, count: i32): void {
  debts = debts.withRoom(program.vectorCount);
  for (let at = 0; at < count; at++) debts[ids[at]] = 0;
}

export function charge(margin: i32, debt: f64): void {
  if (debt > LEAST_DEBT * program.scale) debts[indexOf(margin)] = max(debts[indexOf(margin)], debt);
}

/** Solves the LP in hand. If the challenger may go, the rivals that cover it take on its debt and its lead. */
export function provesCovered(debt: f64): bool {
  solve();
  if (upper > threshold) return false;
  for (let at = 0; at < marginsUsedCount; at++) charge(marginsUsed[at], debt + upper);
  return true;
}
