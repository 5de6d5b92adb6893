// From the actor's weights to α-vectors. Their sums rank the actions, and do not predict what the policy earns: one set may
// serve every stage, and rewards that no plan can change are left out.

import { constantTable } from '../../model/table.ts';
import { NO_COLUMN, type Stage, type TermSet, type ValueFunction } from '../../model/value-function.ts';
import { actorShape } from './actor.ts';
import { weightCount } from './adam.ts';
import type { Setup } from './setup.ts';
import { indicatorOf } from './terms.ts';

/** As a vector's constant, it keeps the vector from ever being the best. */
const NEVER = -1e30;

export interface LearntPolicy {
  /** The actor's. */
  readonly weights: Float32Array;
  /** By column: whether learning has lately chosen the vector. The others are dropped. */
  readonly chosen: Uint8Array;
  /** A vector is `unit × its column + scale × the shared column + mean`. */
  readonly unit: number;
  readonly scale: number;
  readonly mean: number;
}

/** The policy that always takes the first action that is allowed. */
export function firstActionPolicy(setup: Setup): LearntPolicy {
  const shape = actorShape(setup);
  const weights = new Float32Array(weightCount(shape));
  for (let column = 0; column < shape.sharedColumn; column++) weights[column] = -column;
  return { weights, chosen: new Uint8Array(shape.width).fill(1, 0, 1), unit: 1, scale: 0, mean: 0 };
}

/** Where actions can be forbidden, each keeps a vector, so that there is always one to take. */
function keptColumns(setup: Setup, { chosen }: LearntPolicy): number[] {
  const { vectorsPerAction, sharedColumn } = actorShape(setup);
  const isRestricted = setup.model.actions.some(({ stages, when }) => stages !== null || when !== undefined);
  const standsIn = (column: number): boolean =>
    isRestricted && column % vectorsPerAction === 0 && !chosen.subarray(column, column + vectorsPerAction).includes(1);
  return [...chosen.subarray(0, sharedColumn).keys()].filter((column) => chosen[column] === 1 || standsIn(column));
}

/** Weights under which the actor does what the agent of `valueFunctionOf` does. */
export function actingWeights(setup: Setup, policy: LearntPolicy): Float32Array {
  const weights = policy.weights.slice().fill(NEVER, 0, actorShape(setup).sharedColumn);
  for (const column of keptColumns(setup, policy)) weights[column] = policy.weights[column];
  return weights;
}

export function valueFunctionOf(setup: Setup, policy: LearntPolicy): ValueFunction<TermSet> {
  const { width, extraRows, stageCount, vectorsPerAction, sharedColumn } = actorShape(setup);
  const { weights, unit, scale, mean } = policy;
  const terms = [[], ...setup.terms].map((term, column) => indicatorOf(setup.model, term, column, NO_COLUMN));
  const weightAt = (row: number, column: number): number =>
    unit * weights[width * row + column] + scale * weights[width * row + sharedColumn];
  const stageAt = (stagesToGo: number | null): Stage<TermSet> => {
    const vectors = keptColumns(setup, policy).map((column) => {
      const constant = mean + weightAt(0, column) + (stagesToGo === null ? 0 : weightAt(stagesToGo, column));
      // Single precision is all that was learnt, and takes half the room in a file.
      const values = Float64Array.from(terms, (_, at) =>
        Math.fround(at === 0 ? constant : weightAt(extraRows + at - 1, column)),
      );
      return { action: setup.actions[Math.floor(column / vectorsPerAction)], values, successors: null };
    });
    return { stagesToGo, setOf: constantTable(0), sets: [{ terms, blockCount: terms.length, vectors, outcomes: [] }] };
  };
  const stages =
    stageCount === 0 ? [stageAt(null)] : Array.from({ length: stageCount }, (_, stage) => stageAt(stage + 1));
  return { stages, origin: 'factored', scheme: setup.scheme, convergence: null };
}
