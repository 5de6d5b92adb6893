import type { Model } from '../model/model.ts';
import type { ValueFunction } from '../model/value-function.ts';
import type { Deadline } from '../support/deadline.ts';
import { FpomdpError, type OutOfTimeError, type TooLargeError } from '../support/errors.ts';
import type { Engine } from './engine.ts';

export type Method = 'exact' | 'monahan' | 'mdp' | 'point' | 'factored';

export interface Solution {
  readonly valueFunction: ValueFunction;
  readonly method: Method | 'imported';
  /** At the initial belief. For a point-based run it is the lower bound. Null if a limit left stages unsolved. */
  readonly value: number | null;
  /** For sums of terms, `value` is the mean of the agent's simulated runs, and this is its 95 % interval. */
  readonly valueInterval?: readonly [number, number];
  /** Of two measured solutions the later revision is the better, whatever their noisy values say. */
  readonly revision?: number;
  /** An upper bound on the optimal value, from a point-based run. */
  readonly upper: number | null;
  /** Whether every stage is there and, on an infinite horizon, the residual or the gap reached its target. */
  readonly complete: boolean;
}

export interface SolverOptions {
  /** On an infinite horizon, where value iteration stops. */
  readonly residual?: number;
  readonly seed?: number;
  readonly memoryMegabytes?: number;
}

export interface SolveRequest<Checkpoint> extends SolverOptions {
  /** Where an earlier run on this model stopped. Only its time and its memory may have differed. */
  readonly checkpoint?: Checkpoint;
  /** Another solver waits, so this one should give up as soon as it sees that it cannot finish. */
  readonly hasSuccessor?: boolean;
  /** A later deadline than the engine's, up to which a solver may go on while it has no policy at all. */
  readonly overtime?: Deadline;
  /** Hears what is under way, as a phrase for users. */
  readonly onPhase: (phase: string) => void;
  /** Hears of usable solutions on the way. Each is copied to another thread, so they should come ever more rarely. */
  readonly onSolution: (solution: Solution) => void;
}

export interface SolverResult<Checkpoint> {
  readonly solution: Solution | null;
  /** What ended the run before it was complete, if anything did. */
  readonly limit: OutOfTimeError | TooLargeError | null;
  /** Sentences that users must see beside the solution. */
  readonly notes: readonly string[];
  /** Plain data, which may be stored on disk. Left out where there is nothing to continue. */
  readonly checkpoint?: Checkpoint;
}

/** One method of solving. Neither a solution nor a checkpoint may be changed once it is handed over. */
export interface Solver<Checkpoint = unknown> {
  readonly method: Method;
  /** It stops at the engine's deadline with the best that it has. With nothing, it may throw the limit instead. */
  solve(model: Model, request: SolveRequest<Checkpoint>, engine: Engine): SolverResult<Checkpoint>;
}

export function requireFiniteValue(model: Model): void {
  if (model.horizon === null && model.discount >= 1) {
    throw new FpomdpError(
      'With discount 1 and no horizon the value need not be finite, so it is not computed. Give a horizon, with ' +
        '--horizon 100 or in .fpomdp the line "horizon 100", or a discount below 1.',
    );
  }
}

/** The better of two solutions of one model, with the lesser of their upper bounds. A tie keeps the earlier one. */
export function betterSolution(earlier: Solution | null, later: Solution | null): Solution | null {
  if (earlier === null || later === null) return earlier ?? later;
  const best = compareMerits(meritOf(later), meritOf(earlier)) > 0 ? later : earlier;
  if (best.value === null || best.upper === null) return best;
  const upper = Math.max(best.value, Math.min(earlier.upper ?? Infinity, later.upper ?? Infinity));
  const complete = best.complete || later.complete;
  return upper === best.upper && complete === best.complete ? best : { ...best, upper, complete };
}

/** How good a solution is, in numbers that are compared in order. It is JSON, so it can label a stored solution. */
export type Merit = readonly number[];

export function meritOf(solution: Solution | null): Merit {
  if (solution === null) return [0, 0];
  const { value, revision, complete, valueFunction } = solution;
  if (value === null) return [0, valueFunction.stages.length];
  const isOptimal = complete && valueFunction.origin === 'exact';
  if (revision !== undefined) return [1, value, revision];
  return [isOptimal ? 2 : 1, value - (valueFunction.convergence?.residualTerm ?? 0)];
}

/** Positive if the first is better. */
export function compareMerits(a: Merit, b: Merit): number {
  return a[0] - b[0] || (a.length > 2 && b.length > 2 ? a[2] - b[2] : a[1] - b[1]);
}
