// Turns the last iterate of an infinite horizon into a policy graph, or finite-state controller (Kaelbling, Littman and
// Cassandra 1998). Far from convergence a successor may have no close match, and the bound on the loss is then large.

import { BACKUP_ROUNDING_SHARE } from '../../lp/tolerances.ts';
import { extentOf } from '../../model/extent.ts';
import type { Model } from '../../model/model.ts';
import { ordinaryValue } from '../../model/precision.ts';
import type { AlphaVector, Stage } from '../../model/value-function.ts';
import { addScaled, indexOfLeast, maximum } from '../../model/vector-math.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import type { Outcome, StageDynamics } from './dynamics.ts';

/** The most components compared in matching all successors. Past it, fewer candidates are tried. */
const MAX_MATCHING_WORK = 1e9;

/** Closing may follow a deadline. It then gets the work of a fraction of a second, and more after a long run. */
const QUICK_WORK = 2e8;
const QUICK_WORK_PER_SECOND = 5e7;
/** A guess at the blocks that one block leads to. */
const TYPICAL_FAN_OUT = 64;

export function closesQuickly(stage: Stage, { sets }: StageDynamics, secondsSpent: number): boolean {
  let [projecting, matching] = [0, 0];
  for (const { actions, blockCount } of sets) {
    for (const { nextSet } of actions.flatMap(({ outcomes }) => outcomes)) {
      const { length } = stage.sets[nextSet].vectors;
      projecting += 2 * length * blockCount * Math.min(blockCount, TYPICAL_FAN_OUT);
      matching += length ** 2 * blockCount;
    }
  }
  return projecting + Math.min(matching, MAX_MATCHING_WORK) <= QUICK_WORK + QUICK_WORK_PER_SECOND * secondsSpent;
}

interface ClosedStage {
  readonly stage: Stage;
  /** The most by which a vector exceeds the backup of its new successors, in any block. */
  readonly shortfall: number;
}

/**
 * Makes the last iterate its own next stage. Its successors lie in the iterate before, so each is replaced by the
 * vector that gives up least against it, and what that costs is measured.
 */
export function closeStage(model: Model, stage: Stage, previous: Stage, dynamics: StageDynamics): ClosedStage {
  let shortfall = 0;
  const distance = distanceFor(model);
  const outcomeCount = dynamics.sets.reduce((sum, { actions }) => sum + actions.flatMap((a) => a.outcomes).length, 0);
  const sets = stage.sets.map((set, index) => {
    const matchers = new Map<Outcome, Matcher>();
    const vectors = set.vectors.map((vector): AlphaVector => {
      const { reward, outcomes } = dynamics.sets[index].actions.find(({ action }) => action === vector.action)!;
      const backedUp = reward.slice();
      const successors = vector.successors!.map((successor, at) => {
        const outcome = outcomes[at];
        const matcher = lookUpOrMake(matchers, outcome, () =>
          matcherFor(outcome, stage, previous, outcomeCount, distance),
        );
        const match = matcher(successor);
        addScaled(backedUp, match.projected, 1);
        return match.vector;
      });
      shortfall = Math.max(shortfall, excessBeyondRounding(vector.values, backedUp));
      return { ...vector, successors };
    });
    return { ...set, vectors };
  });
  const rounding = BACKUP_ROUNDING_SHARE * maximum(stage.sets.map((set) => extentOf(set).ofBest));
  return { stage: { ...stage, sets }, shortfall: shortfall + rounding };
}

function excessBeyondRounding(values: Float64Array, backedUp: Float64Array): number {
  return maximum(values.map((value, block) => value - backedUp[block] - BACKUP_ROUNDING_SHARE * Math.abs(value)));
}

type Distance = (a: Float64Array, b: Float64Array) => number;

/**
 * Both directions count, or a vector that is better only where the outcome is rare could tie with the true match. Values
 * with a penalty in them count by their relative difference, or their rounding would choose the match.
 */
function distanceFor(model: Model): Distance {
  const ordinary = ordinaryValue(model);
  return (a, b) => {
    let largest = 0;
    for (let block = 0; block < a.length; block++) {
      const gap = Math.abs(a[block] - b[block]);
      const size = Math.abs(a[block]);
      if (gap > largest) largest = Math.max(largest, size > ordinary ? (gap * ordinary) / size : gap);
    }
    return largest;
  };
}

type Matcher = (successor: number) => { vector: number; projected: Float64Array };

function matcherFor(
  outcome: Outcome,
  stage: Stage,
  previous: Stage,
  outcomeCount: number,
  distance: Distance,
): Matcher {
  const projected = stage.sets[outcome.nextSet].vectors.map(({ values }) => outcome.backProject(values));
  const olds = previous.sets[outcome.nextSet].vectors;
  const stride = Math.ceil((olds.length * projected.length * projected[0].length) / (MAX_MATCHING_WORK / outcomeCount));
  const candidates = [...projected.keys()].filter((index) => index % stride === 0);
  const known = new Map<number, number>();
  return (successor) => {
    const vector = lookUpOrMake(known, successor, () => {
      const old = outcome.backProject(olds[successor].values);
      return candidates[indexOfLeast(candidates.map((index) => distance(old, projected[index])))];
    });
    return { vector, projected: projected[vector] };
  };
}
