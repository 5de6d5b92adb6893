// What value iteration is asked and what it gives, on either kind of horizon.

import type { Model } from '../../model/model.ts';
import { hasPenalties, rewardRange } from '../../model/reward-range.ts';
import type { Stage, ValueFunction } from '../../model/value-function.ts';
import { largestMagnitude } from '../../model/vector-math.ts';
import { isLimitError, type OutOfTimeError, TooLargeError } from '../../support/errors.ts';
import { oncePer } from '../../support/memo.ts';
import type { Engine } from '../engine.ts';
import type { BackupError } from './backup-error.ts';
import type { StageDynamics } from './dynamics.ts';
import { DEFAULT_MAX_BYTES } from './prune/backup.ts';
import type { RegressionOptions, Regressor } from './regress/regress.ts';

export interface ExactOptions {
  readonly method?: 'exact' | 'monahan';
  /** On an infinite horizon, the largest change of the value at which to stop. By default, until its digits are right. */
  readonly residual?: number;
  readonly memoryMegabytes?: number;
  readonly representation?: RegressionOptions['representation'];
  /** Where an earlier run on this model, with these options, stopped. */
  readonly checkpoint?: ExactCheckpoint;
  /** Called after each backup. It may throw OutOfTimeError to give up. */
  readonly onStage?: (stage: Stage, backups: number) => void;
}

export interface ExactSolution {
  /** After a limit it holds the stages that were finished, which may be none. */
  readonly valueFunction: ValueFunction;
  /** Parallel to the stages. */
  readonly dynamics: readonly StageDynamics[];
  /** The limit that ended the run early, if one did. */
  readonly limit: OutOfTimeError | TooLargeError | null;
  readonly checkpoint: ExactCheckpoint;
}

/** The finished stages of a finite horizon, or the iterates of an infinite one with the seconds that they took. */
export interface ExactCheckpoint {
  /** One for each backup so far. */
  readonly errors: readonly BackupError[];
  readonly stages?: readonly Stage[];
  readonly latest?: Iterate;
  readonly affordable?: Iterate;
  readonly seconds?: number;
}

export interface Iterate {
  readonly stage: Stage;
  readonly previous: Stage;
  readonly residual: number;
  readonly iterations: number;
}

export interface Run {
  readonly model: Model;
  readonly options: ExactOptions;
  readonly engine: Engine;
  readonly regress: Regressor;
  readonly maxBytes: number;
}

export function maxBytesOf({ memoryMegabytes }: Pick<ExactOptions, 'memoryMegabytes'>): number {
  return memoryMegabytes === undefined ? DEFAULT_MAX_BYTES : memoryMegabytes * 2 ** 20;
}

export const largestReward = oncePer(({ sets }: StageDynamics): number =>
  largestMagnitude(sets.flatMap(({ actions }) => actions.map(({ reward }) => reward))),
);

/** What the pruning tolerance and the default residual are shares of, given the largest expected reward. */
export function rewardScale(model: Model, largest: number): number {
  return hasPenalties(model) ? Math.min(largest, rewardRange(model).ordinary) : largest;
}

/** `subject` names what was being worked on. */
export function untilLimit(subject: () => string, work: () => void): ExactSolution['limit'] {
  try {
    work();
    return null;
  } catch (error) {
    if (!isLimitError(error)) throw error;
    if (!(error instanceof TooLargeError)) return error;
    return new TooLargeError(`${subject()} is too large for exact solving: ${error.message.replace(/\.$/, '')}.`);
  }
}
