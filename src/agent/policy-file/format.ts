// The policy file. Tables and approximations are stored once, and named by their index. Version 2 adds sums of terms,
// `when` and short lists of stages, and stores actions by their differences. A policy without those is version 1.

import type { Approximation } from '../../model/approximation.ts';
import type { Distribution, Model, StageRange } from '../../model/model.ts';
import type { ValueFunction } from '../../model/value-function.ts';
import { FpomdpError } from '../../support/errors.ts';

export const FORMAT = 'fpomdp-policy';
export const LATEST_VERSION = 2;
export type FormatVersion = 1 | 2;

/** The text is not a policy that this release can run. The message says why. */
export class PolicyFileError extends FpomdpError {
  override name = 'PolicyFileError';
}

export interface StoredDiagram<Leaf> {
  readonly root: number;
  /** Each is a slot followed by its children. */
  readonly nodes: readonly (readonly number[])[];
  readonly leaves: readonly Leaf[];
}

/** A null among the rewards is no term. Only the usual action of version 2 has any. */
export type ActionTables<List = readonly (number | null)[]> = Readonly<
  Record<'transitions' | 'sensors' | 'rewards', List>
>;

/** The places at which a list differs from the usual action's, each with what it has there. */
export type Changes = readonly (readonly [number, number | null])[];

type StoredAction = {
  readonly name: string;
  readonly stages: readonly StageRange[] | null;
} & (ActionTables | (ActionTables<Changes> & { readonly when: number | null }));

export interface PackedNumbers {
  readonly nonzero: string;
  readonly bytes: 4 | 8;
  readonly numbers: string;
}

interface StoredVector {
  readonly action: number;
  readonly values: readonly number[];
  readonly successors: readonly number[] | null;
  readonly approximation: number;
  readonly switchSet: readonly number[] | null;
}

export interface StoredDenseSet {
  readonly partition: number;
  readonly blockCount: number;
  readonly outcomes: readonly (number | null)[];
  readonly vectors: readonly StoredVector[];
}

/** A factored agent consults no switch set, and has one approximation. */
export interface StoredTermSet {
  readonly terms: readonly number[];
  readonly blockCount: number;
  readonly approximation: number;
  readonly vectors: readonly { readonly action: number; readonly values: PackedNumbers }[];
}

export interface StoredPolicy extends Omit<ValueFunction, 'stages'> {
  readonly model: Omit<Model, 'initial' | 'actions'> & {
    readonly initial: readonly number[];
    readonly usualAction?: ActionTables;
    readonly actions: readonly StoredAction[];
  };
  readonly stages: readonly {
    readonly stagesToGo: number | null;
    readonly setOf: number;
    readonly sets: readonly (StoredDenseSet | StoredTermSet)[];
  }[];
  readonly approximations: readonly Approximation[];
  readonly conditionals: readonly StoredDiagram<Distribution>[];
  readonly tables: readonly StoredDiagram<number>[];
}
