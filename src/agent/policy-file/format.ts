// Version 1 of the policy file. Tables and approximations are stored once, and named by their index.

import type { Approximation } from '../../model/approximation.ts';
import type { Distribution, Model, StageRange } from '../../model/model.ts';
import type { ValueFunction } from '../../model/value-function.ts';
import { FpomdpError } from '../../support/errors.ts';

export const FORMAT = 'fpomdp-policy';
export const FORMAT_VERSION = 1;

/** The text is not a policy that this release can run. The message says why. */
export class PolicyFileError extends FpomdpError {
  override name = 'PolicyFileError';
}

export interface StoredTable<Leaf> {
  readonly root: number;
  /** Each is a slot followed by its children. */
  readonly nodes: readonly (readonly number[])[];
  readonly leaves: readonly Leaf[];
}

export interface StoredAction {
  readonly name: string;
  readonly stages: readonly StageRange[] | null;
  readonly transitions: readonly (number | null)[];
  readonly sensors: readonly (number | null)[];
  readonly rewards: readonly number[];
}

export interface StoredVector {
  readonly action: number;
  readonly values: readonly number[];
  readonly successors: readonly number[] | null;
  readonly approximation: number;
  readonly switchSet: readonly number[] | null;
}

export interface StoredSet {
  readonly partition: number;
  readonly blockCount: number;
  readonly outcomes: readonly (number | null)[];
  readonly vectors: readonly StoredVector[];
}

export interface StoredPolicy extends Omit<ValueFunction, 'stages'> {
  readonly model: Omit<Model, 'initial' | 'actions'> & {
    readonly initial: readonly number[];
    readonly actions: readonly StoredAction[];
  };
  readonly stages: readonly {
    readonly stagesToGo: number | null;
    readonly setOf: number;
    readonly sets: readonly StoredSet[];
  }[];
  readonly approximations: readonly Approximation[];
  readonly conditionals: readonly StoredTable<Distribution>[];
  readonly tables: readonly StoredTable<number>[];
}
