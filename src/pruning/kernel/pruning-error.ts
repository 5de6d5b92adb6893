// The error of ε-pruning. Each vector carries how far above it those may be that went because of it. That much is taken
// from its own tolerance, so a chain of nearly equal vectors cannot add up to more than one tolerance.

import { Ints, none } from '../../lp/kernel/memory';
import { marginProgram as program } from '../../lp/kernel/programs/margin-program';
import { indexOf } from '../../lp/kernel/programs/program';
import { forgetBounds, marginsUsed, marginsUsedCount, threshold, upper } from '../../lp/kernel/proof';
import { solve } from '../../lp/kernel/solve';

/** By vector. */
export let errors = none<f64>();
let largestError: f64 = 0;

export function clearErrors(ids: Ints, count: i32): void {
  errors = errors.withRoom(program.vectorCount);
  for (let at = 0; at < count; at++) errors[ids[at]] = 0;
}

export function noteError(error: f64): void {
  largestError = max(largestError, error);
}

/** The largest since the last call. */
export function takeLargestError(): f64 {
  const error = largestError;
  largestError = 0;
  return error;
}

/** The rival of a margin takes on the error of a vector that it covers. */
export function passError(margin: i32, error: f64): void {
  errors[indexOf(margin)] = max(errors[indexOf(margin)], error);
  noteError(error);
}

/** Proves what it can of the lead of the program's own vector. */
export function boundLead(): void {
  if (program.hasNearStart()) solve();
  else forgetBounds();
  program.showDistantRows();
}

/** If the program's own vector may go, the rivals that cover it take on its error and its lead. */
export function provesCovered(error: f64): bool {
  boundLead();
  if (upper > threshold) return false;
  for (let at = 0; at < marginsUsedCount; at++) passError(marginsUsed[at], error + upper);
  return true;
}
