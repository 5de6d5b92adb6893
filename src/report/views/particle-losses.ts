// Where there is no correlation to drop, the way to monitor more cheaply is to keep fewer particles. Their losses are
// sampled a little at a time, so that the page goes on answering.
import type { Engine } from '../../solve/engine.ts';
import type { Policy } from '../../model/value-function.ts';
import { indexOfLeast, maximum } from '../../model/vector-math.ts';
import { valueRange } from '../../agent/choice.ts';
import { estimate } from '../../evaluate/interval.ts';
import { lossRunsTask } from '../../evaluate/sampled-loss.ts';
import type { MeasuredLoss } from '../../evaluate/measurements.ts';
import { NO_DEADLINE } from '../../support/deadline.ts';

export const PARTICLE_COUNTS: readonly number[] = [4, 16, 64, 256];
const RUNS = { least: 20, most: 400 };
/** In multiplications. */
const SLICE_WORK = 3e6;
const TOTAL_MS = 8000;

/** Sampling solves no LP. */
const ENGINE = { deadline: NO_DEADLINE, pool: null } as Engine;

export class ParticleSampler {
  readonly #policy: Policy;
  readonly #losses = PARTICLE_COUNTS.map((): number[] => []);
  #spentMs = 0;

  constructor(policy: Policy) {
    this.#policy = policy;
  }

  get isDone(): boolean {
    return this.#spentMs >= TOTAL_MS || this.#losses.every(({ length }) => length >= RUNS.most);
  }

  /** Adds runs to the filter that has the fewest. */
  sample(): void {
    const at = indexOfLeast(this.#losses.map(({ length }) => length));
    const known = this.#losses[at];
    const monitor = { kind: 'particles', count: PARTICLE_COUNTS[at] } as const;
    const start = Date.now();
    const { losses } = lossRunsTask.run(
      { policy: this.#policy, monitor, initial: undefined, seed: 0, baseline: 'exactAgent' },
      { first: known.length, count: RUNS.most - known.length, maxWork: SLICE_WORK },
      ENGINE,
    );
    known.push(...losses);
    this.#spentMs += Date.now() - start;
  }

  /** By count. Null while a filter has too few runs for an interval to mean much. */
  results(): (MeasuredLoss | null)[] {
    const ranges = this.#policy.valueFunction.stages.flatMap(({ sets }) => sets.map(valueRange));
    const spread = maximum(ranges.map(({ most }) => most)) + maximum(ranges.map(({ least }) => -least));
    return this.#losses.map((losses) => {
      if (losses.length < RUNS.least) return null;
      const { mean, low, high } = estimate(losses, spread);
      return { loss: mean, interval: [low, high], exact: false, runs: losses.length, baseline: 'exactAgent' };
    });
  }
}
