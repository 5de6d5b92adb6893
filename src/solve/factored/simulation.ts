// The runs and the actor on one machine, and what a fixed policy earns there.

import { checkDeadline, type Deadline } from '../../support/deadline.ts';
import { seededRandom } from '../../support/random.ts';
import { Actor, actorShape, Scores } from './actor.ts';
import { weightCount } from './adam.ts';
import { LaneProgram } from './lane-program.ts';
import { LANES } from './layout.ts';
import { Machine } from './machine.ts';
import { Runs } from './runs.ts';
import type { Setup } from './setup.ts';

/** A run ends once the discount has left this share of a reward, which is far below the noise of a mean. */
const NEGLIGIBLE_WEIGHT = 1e-4;
/** For the small arrays, and for aligning all of them. */
const SPARE_BYTES = 2 ** 20;

export function stepsPerRun({ model: { horizon, discount } }: Setup): number {
  const fading = discount < 1 ? Math.ceil(Math.log(NEGLIGIBLE_WEIGHT) / Math.log(discount)) : Infinity;
  return Math.max(1, Math.min(horizon ?? Infinity, fading));
}

export class Simulation {
  readonly setup: Setup;
  readonly machine: Machine;
  readonly runs: Runs;
  readonly actor: Actor;
  private readonly weights: Float32Array;

  static bytesFor(setup: Setup): number {
    const programs = LaneProgram.bytesFor(setup.step) + LaneProgram.bytesFor(setup.reader);
    return programs + 4 * weightCount(actorShape(setup)) + 8 * LANES * setup.terms.length + SPARE_BYTES;
  }

  constructor(setup: Setup, moreBytes = 0) {
    this.setup = setup;
    this.machine = new Machine(Simulation.bytesFor(setup) + moreBytes);
    this.runs = new Runs(setup, this.machine);
    this.actor = new Actor(setup, this.machine, this.runs);
    this.weights = this.machine.floats(weightCount(this.actor.shape));
  }

  /** The discounted reward of one run in each lane. Equal streams meet the same random numbers. */
  returnsOf(weights: Float32Array, seed: number, stream: number, deadline: Deadline): Float64Array {
    this.weights.set(weights);
    const { runs, actor, setup } = this;
    const random = seededRandom(seed, stream);
    runs.seed(random);
    for (let lane = 0; lane < LANES; lane++) runs.start(lane, random);
    const [scores, taken, totals] = [new Scores(setup.actions.length), new Int32Array(LANES), new Float64Array(LANES)];
    for (let left = stepsPerRun(setup), weight = 1; left > 0; left--, weight *= setup.model.discount) {
      checkDeadline(deadline);
      actor.look();
      for (let lane = 0; lane < LANES; lane++) {
        actor.score(this.weights, lane, scores);
        taken[lane] = scores.best;
      }
      runs.step(taken, (lane, reward) => (totals[lane] += weight * reward));
    }
    return totals;
  }
}
