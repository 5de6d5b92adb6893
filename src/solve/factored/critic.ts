// The value of a belief under the policy being learnt, as a small neural network over its terms and the time left. It
// only guides the learning, and no agent needs it. It learns from λ-returns, rescaled as in Pop-Art (van Hasselt and
// others 2016).

import { rewardRange } from '../../model/reward-range.ts';
import type { Random } from '../../support/random.ts';
import { Adam, type SavedWeights, type WeightShape } from './adam.ts';
import { EXTRA_INPUTS, FIRST_UNITS, INPUT_WEIGHTS, LANES, OUTPUT_BIAS, OUTPUT_WEIGHTS } from './layout.ts';
import type { Machine } from './machine.ts';
import type { Runs } from './runs.ts';
import type { Setup } from './setup.ts';
import { ALL_LANES, SparseVectors } from './sparse-vectors.ts';
import { TUNING } from './tuning.ts';

/** The stages to go from which each of the last two extra inputs rises. */
const [NEAR_END, AT_END] = [10, 3];

/** In ordinary rewards. Until a rare reward is first met, all returns are equal. */
const LEAST_SCALE = 0.02;

export interface SavedCritic extends SavedWeights {
  readonly mean: number;
  readonly scale: number;
}

function shapeOf({ terms, leadingCount }: Setup): WeightShape {
  return { offset: INPUT_WEIGHTS, width: FIRST_UNITS, extraRows: EXTRA_INPUTS, leadingCount, termCount: terms.length };
}

export class Critic {
  /** A value is `mean + scale × output`. The scale is 0 until there are returns. */
  mean: number;
  scale: number;
  private readonly adam: Adam;
  private readonly machine: Machine;
  private readonly runs: Runs;
  private readonly horizon: number;
  private readonly leastScale: number;
  /** By action, the terms' next probabilities: for the first in full, and for the others as changes from those. */
  private readonly sources: readonly Int32Array[];
  private readonly changes: SparseVectors;
  /** By lane, after the first action: the first layer's sums, and the value. */
  private readonly sums: Float32Array;
  private readonly firstValues = new Float64Array(LANES);
  /** The latest steps of every lane, in a ring. */
  private readonly inputs: SparseVectors;
  private readonly targets: Float64Array;
  private readonly traces: Float64Array;
  private readonly valuesAfter: Float64Array;
  private readonly returns: Float64Array;
  private steps = 0;

  static bytesFor(setup: Setup): number {
    return (
      Adam.bytesFor(shapeOf(setup)) + 8 * LANES * (TUNING.stepsRemembered + 1) * (setup.terms.length + EXTRA_INPUTS + 1)
    );
  }

  constructor(setup: Setup, machine: Machine, runs: Runs, random: Random, saved?: SavedCritic) {
    this.machine = machine;
    this.runs = runs;
    this.horizon = setup.model.horizon ?? Infinity;
    this.leastScale = LEAST_SCALE * rewardRange(setup.model).ordinary || 1;
    this.adam = new Adam(machine, shapeOf(setup), TUNING.criticDamping, saved);
    [this.mean, this.scale] = [saved?.mean ?? 0, saved?.scale ?? 0];
    const scatter = (from: number, count: number, fanIn: number): void => {
      for (let at = from; at < from + count; at++) this.adam.weights[at] = (2 * random() - 1) * Math.sqrt(3 / fanIn);
    };
    if (saved === undefined) {
      const leading = EXTRA_INPUTS + setup.leadingCount;
      scatter(0, OUTPUT_WEIGHTS, FIRST_UNITS);
      scatter(INPUT_WEIGHTS, leading * FIRST_UNITS, leading);
    }
    const nextTerms = setup.outcomes.map(({ terms }) => terms);
    this.sources = nextTerms.map((registers, action) =>
      runs.lanes.sources(registers, action > 0 ? nextTerms[0] : undefined),
    );
    this.sums = machine.floats(LANES * FIRST_UNITS);
    const [room, remembered] = [EXTRA_INPUTS + setup.terms.length, LANES * TUNING.stepsRemembered];
    this.changes = new SparseVectors(machine, LANES, room);
    this.inputs = new SparseVectors(machine, remembered, room);
    [this.targets, this.traces, this.valuesAfter, this.returns] = [0, 1, 2, 3].map(() => new Float64Array(remembered));
  }

  saved(): SavedCritic {
    return { ...this.adam.saved(), mean: this.mean, scale: this.scale };
  }

  /** Reads the beliefs that follow the action that has just been tried in some lanes. The first is tried in all. */
  lookAhead(action: number, lanes: number): void {
    const { changes } = this;
    changes.gather(0, this.sources[action], lanes);
    if (action > 0) return;
    for (let lane = 0; lane < LANES; lane++) {
      this.addExtraInputs(changes, lane, this.runs.stagesToGo[lane] - 1);
      const output = this.machine.kernel.criticOutput(
        this.adam.weights.byteOffset,
        this.sumsOf(lane),
        changes.address(lane),
        changes.counts[lane],
      );
      this.firstValues[lane] = this.mean + this.scale * output;
    }
    changes.counts.fill(0);
  }

  /** Whether that action leads to another belief than the first action does. */
  seesChange(lane: number): boolean {
    return this.changes.counts[lane] > 0;
  }

  valueAhead(lane: number): number {
    const { changes } = this;
    if (this.runs.stagesToGo[lane] === 1) return 0;
    if (changes.counts[lane] === 0) return this.firstValues[lane];
    const output = this.machine.kernel.criticOutputAfter(
      this.adam.weights.byteOffset,
      this.sumsOf(lane),
      changes.address(lane),
      changes.counts[lane],
    );
    return this.mean + this.scale * output;
  }

  /** The return from this step is `target + trace × (the next step's return − valueAfter)`. */
  remember(lane: number, target: number, trace: number, valueAfter: number): void {
    const at = this.placeOf(this.steps) + lane;
    this.targets[at] = target;
    this.traces[at] = trace;
    this.valuesAfter[at] = valueAfter;
  }

  /** Once every lane's step is remembered, and before the runs move on. `terms` are the sources of their beliefs. */
  learn(terms: Int32Array, annealing: number, random: Random): void {
    const { inputs, adam } = this;
    const { stepsRemembered, stepsBetweenReturns } = TUNING;
    const latest = this.placeOf(this.steps++);
    inputs.gather(latest, terms, ALL_LANES);
    for (let lane = 0; lane < LANES; lane++) this.addExtraInputs(inputs, latest + lane, this.runs.stagesToGo[lane]);
    if (this.steps % TUNING.whiteningEvery === 0) adam.meet(inputs, latest + Math.floor(random() * LANES));
    if (this.steps % stepsBetweenReturns === 0) this.computeReturns();

    const settled = this.steps - (this.steps % stepsBetweenReturns);
    // The oldest steps are being overwritten.
    const usable = Math.min(settled, stepsRemembered - stepsBetweenReturns);
    if (usable === 0 || this.scale === 0) return;
    for (let lane = 0; lane < LANES; lane++) {
      const at = this.placeOf(settled - 1 - Math.floor(random() * usable)) + lane;
      const target = (this.returns[at] - this.mean) / this.scale;
      this.machine.kernel.criticGradient(
        adam.gradient.byteOffset,
        adam.weights.byteOffset,
        inputs.address(at),
        inputs.counts[at],
        target,
      );
    }
    if (this.steps % TUNING.criticEvery === 0)
      adam.step(annealing * TUNING.criticInputRate, annealing * TUNING.criticRate);
  }

  private sumsOf(lane: number): number {
    return this.sums.byteOffset + 4 * FIRST_UNITS * lane;
  }

  private placeOf(step: number): number {
    return LANES * (step % TUNING.stepsRemembered);
  }

  /** Rows are counted from the first term's, so these are negative. */
  private addExtraInputs(vectors: SparseVectors, vector: number, stagesToGo: number): void {
    vectors.push(vector, -4, 1);
    if (stagesToGo === Infinity) return;
    vectors.push(vector, -3, (4 * stagesToGo) / this.horizon - 2);
    if (stagesToGo < NEAR_END) vectors.push(vector, -2, 1 - stagesToGo / NEAR_END);
    if (stagesToGo < AT_END) vectors.push(vector, -1, 1 - stagesToGo / AT_END);
  }

  private computeReturns(): void {
    const { targets, traces, valuesAfter, returns } = this;
    const count = Math.min(this.steps, TUNING.stepsRemembered);
    let [sum, squares] = [0, 0];
    for (let back = 1; back <= count; back++) {
      const [now, then] = [this.placeOf(this.steps - back), this.placeOf(this.steps - back + 1)];
      for (let lane = 0; lane < LANES; lane++) {
        const correction = back === 1 ? 0 : returns[then + lane] - valuesAfter[now + lane];
        const value = (returns[now + lane] = targets[now + lane] + traces[now + lane] * correction);
        sum += value - this.mean;
        squares += (value - this.mean) ** 2;
      }
    }
    const [shift, spread] = [sum / (LANES * count), Math.sqrt(squares / (LANES * count))];
    const share = this.scale === 0 ? 1 : TUNING.rescalingShare;
    this.rescale(this.mean + share * shift, this.scale + share * (Math.max(this.leastScale, spread) - this.scale));
  }

  /** Keeps every value as it was. */
  private rescale(mean: number, scale: number): void {
    const { weights } = this.adam;
    for (let at = OUTPUT_WEIGHTS; at <= OUTPUT_BIAS; at++) weights[at] *= this.scale / scale;
    weights[OUTPUT_BIAS] += (this.mean - mean) / scale;
    [this.mean, this.scale] = [mean, scale];
  }
}
