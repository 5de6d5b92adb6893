// Where there is no correlation to drop, the way to monitor more cheaply is to keep fewer particles. Their losses are
// sampled a little at a time, so that the page goes on answering.
import type { Engine } from '../../solve/engine.ts';
import type { Policy } from '../../model/value-function.ts';
import { indexOfLeast } from '../../model/vector-math.ts';
import { sampledLoss } from '../../evaluate/measure-loss.ts';
import { lossRunsTask, type Samples, type Sampling } from '../../evaluate/runs/sampled-loss.ts';
import { type MeasuredLoss, RUNS_FOR_INTERVAL } from '../../evaluate/measurements.ts';
import { NO_DEADLINE } from '../../support/deadline.ts';

export const PARTICLE_COUNTS: readonly number[] = [4, 16, 64, 256];
const MOST_RUNS = 400;
/** In multiplications. */
const SLICE_WORK = 3e6;
const TOTAL_MS = 8000;

/** Sampling solves no LP. */
const ENGINE = { deadline: NO_DEADLINE, pool: null } as Engine;

export class ParticleSampler {
  readonly #policy: Policy;
  readonly #samples = PARTICLE_COUNTS.map((): Samples => ({ losses: [], capped: [] }));
  #spentMs = 0;

  constructor(policy: Policy) {
    this.#policy = policy;
  }

  get isDone(): boolean {
    return this.#spentMs >= TOTAL_MS || this.#samples.every(({ losses }) => losses.length >= MOST_RUNS);
  }

  /** Adds runs to the filter that has the fewest. */
  sample(): void {
    const at = indexOfLeast(this.#samples.map(({ losses }) => losses.length));
    const known = this.#samples[at];
    const start = Date.now();
    const batch = { first: known.losses.length, count: MOST_RUNS - known.losses.length, maxWork: SLICE_WORK };
    const { losses, capped } = lossRunsTask.run(this.#sampling(at), batch, ENGINE);
    this.#samples[at] = { losses: [...known.losses, ...losses], capped: [...known.capped, ...capped] };
    this.#spentMs += Date.now() - start;
  }

  /** By count. Null while a filter has too few runs for an interval. */
  results(): (MeasuredLoss | null)[] {
    return this.#samples.map((samples, at) =>
      samples.losses.length < RUNS_FOR_INTERVAL ? null : sampledLoss(this.#sampling(at), samples),
    );
  }

  #sampling(at: number): Sampling {
    const monitor = { kind: 'particles', count: PARTICLE_COUNTS[at] } as const;
    return { policy: this.#policy, monitor, initial: undefined, seed: 0, baseline: 'exactAgent' };
  }
}
