import type { SparseMatrix } from '../../../model/flat-matrix.ts';
import type { Model } from '../../../model/model.ts';
import type { Slot } from '../../../model/slot.ts';
import { type Assignment, lookUp, type Table } from '../../../model/table.ts';
import type { Layout } from '../../../model/layout.ts';
import type { Deadline } from '../../../support/deadline.ts';
import type { ActionScope } from './scope.ts';
import { multiply } from '../../sparse-matrix.ts';

/** What either way of regressing a stage is given. */
export interface Regression {
  readonly model: Model;
  /** Null at the last stage. */
  readonly next: Layout | null;
  readonly scopes: readonly ActionScope[];
  readonly maxBytes: number;
  readonly deadline: Deadline;
}

/** A stage's dynamics before equal blocks and equal signals are merged. */
export interface DraftStage {
  readonly setOf: Table<number>;
  readonly sets: readonly DraftSet[];
}

export interface DraftSet {
  readonly partition: Table<number>;
  readonly blockCount: number;
  readonly actions: readonly DraftAction[];
}

export interface DraftAction {
  readonly action: number;
  readonly reward: Float64Array;
  /** The product of these, in order, takes each block to a distribution over endpoints. */
  readonly chain: readonly SparseMatrix[];
  /** By endpoint, its block in the next stage. */
  readonly endBlocks: Int32Array;
  readonly seen: readonly Slot[];
  readonly signals: readonly DraftSignal[];
}

/** One joint value of the slots that are seen. */
export interface DraftSignal {
  readonly values: readonly number[];
  readonly nextSet: number;
  /** The endpoints at which it can occur, and its probability at each. */
  readonly endpoints: number[];
  readonly likelihoods: number[];
}

/** Whether an action's condition holds in a set, given the visible values of any one of the set's states. */
export function meetsCondition({ model }: Regression, action: number, visible: Assignment): boolean {
  const { when } = model.actions[action];
  return when === undefined || lookUp(when, visible);
}

/** Gives the entry of `signals` for some seen values, and adds it if it is new. */
export function signalFor(signals: Map<string, DraftSignal>, values: readonly number[], nextSet: number): DraftSignal {
  const key = values.join();
  let signal = signals.get(key);
  if (signal === undefined)
    signals.set(key, (signal = { values: [...values], nextSet, endpoints: [], likelihoods: [] }));
  return signal;
}

/** Σ over s' of P(s', signal | s) values(s'), by draft block. */
export function expectedAfter(action: DraftAction, signal: DraftSignal, values: Float64Array): Float64Array {
  const { endpoints, likelihoods } = signal;
  let partial: Float64Array = new Float64Array(action.endBlocks.length);
  for (let at = 0; at < endpoints.length; at++) {
    partial[endpoints[at]] = likelihoods[at] * values[action.endBlocks[endpoints[at]]];
  }
  for (let step = action.chain.length - 1; step >= 0; step--) partial = multiply(action.chain[step], partial);
  return partial;
}
