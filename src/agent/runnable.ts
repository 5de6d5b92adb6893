// Whether an agent could run a policy. That is checked before one is written, and as one is read.

import { emptyAssignment } from '../model/model.ts';
import { hasTerms, type Policy } from '../model/value-function.ts';
import { approximatorOf } from '../monitor/approximations/approximator-of.ts';
import { readingWork } from '../monitor/inference/reading-work.ts';
import { compileUpdate } from '../monitor/local/local-belief.ts';
import { FpomdpError, TooLargeError } from '../support/errors.ts';
import { countText } from '../support/words.ts';
import { epochAt, isFactored } from './epoch.ts';
import { factoredScheme } from './one-scheme.ts';

/** It has a stage for every decision, and approximations that a monitor can keep. */
export function requireRunnable(policy: Policy): void {
  const { model, plans } = policy;
  epochAt(policy, model.horizon, emptyAssignment(model));
  const approximations = [...new Set(plans.flat(2).map(({ approximation }) => approximation))];
  const distinct = new Set(approximations.map((approximation) => approximatorOf(model, approximation)));
  if (!isFactored(policy)) return;
  if (distinct.size > 1)
    throw new FpomdpError('An agent whose vectors are sums of terms keeps one scheme for all of them.');
  // It throws if the scheme cannot be afforded.
  compileUpdate(model, factoredScheme(policy));
}

/** Smaller partitions are always within the monitor's limits. */
const LARGE_PARTITION_NODES = 1000;

/** Vectors over the few reachable states of many variables can have blocks that no monitor can weigh. */
export function requireReadablePartition({ model, valueFunction }: Policy): void {
  const dense = valueFunction.stages.flatMap(({ sets }) => sets.flatMap((set) => (hasTerms(set) ? [] : [set])));
  const largest = dense.reduce(
    (one, other) => (other.partition.nodes.length > one.partition.nodes.length ? other : one),
    dense[0],
  );
  if (valueFunction.origin !== 'point' || largest.partition.nodes.length < LARGE_PARTITION_NODES) return;
  const taken = new Set(dense.flatMap(({ vectors }) => vectors.map(({ action }) => model.actions[action])));
  if ([...taken].every((action) => readingWork(model, action, largest.partition) < Infinity)) return;
  throw new TooLargeError(
    `No agent could run this policy: its vectors tell ${countText(largest.blockCount)} blocks of states apart, which ` +
      'takes a monitor too long. --method factored gives a policy that is quick to run.',
  );
}
