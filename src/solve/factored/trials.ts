// Chooses among policies, and measures the chosen one, by simulated runs. No run serves twice, so the luck that won a
// policy its place is not in its value.

import { effectiveHorizon, rewardRange } from '../../model/reward-range.ts';
import { type Deadline, withinTime } from '../../support/deadline.ts';
import { type Estimate, estimate } from '../../support/interval.ts';
import type { Setup } from './setup.ts';
import { stepsPerRun, Simulation } from './simulation.ts';
import { actingWeights, type LearntPolicy } from './vectors.ts';

/** A policy that has learnt for longer is usually better, so it wins unless it is this many standard errors worse. */
const BENEFIT_OF_DOUBT = 0.5;

export class Trials {
  /** The next stream of random numbers that has not been used. */
  stream: number;
  private readonly simulation: Simulation;
  private readonly seed: number;

  constructor(setup: Setup, seed: number, stream: number) {
    this.simulation = new Simulation(setup);
    this.seed = seed;
    this.stream = stream;
  }

  /** The batches of runs that take about this many steps. */
  batchesIn(steps: number): number {
    return Math.round(steps / stepsPerRun(this.simulation.setup));
  }

  /** Of the new policies and of the old ones, the index of the best, on the same random numbers. Null without time. */
  best(
    fresh: readonly LearntPolicy[],
    old: readonly LearntPolicy[],
    batches: number,
    deadline: Deadline,
  ): { fresh: number; old: number | null } | null {
    const returns = this.returnsOf([...fresh, ...old], batches, deadline);
    if (returns[0].length === 0) return null;
    const sums = returns.map((each) => each.reduce((sum, value) => sum + value));
    const bestOf = (from: number, to: number): number => sums.indexOf(Math.max(...sums.slice(from, to)), from);
    const [challenger, holder] = [bestOf(0, fresh.length), bestOf(fresh.length, sums.length)];
    const leads = returns[challenger].map((value, run) => value - returns[holder][run]);
    const lead = (sums[challenger] - sums[holder]) / leads.length;
    const error = Math.sqrt(leads.reduce((sum, each) => sum + (each - lead) ** 2, 0)) / leads.length;
    return { fresh: challenger, old: lead >= -BENEFIT_OF_DOUBT * error ? null : holder - fresh.length };
  }

  /** Null if there was no time for one batch. */
  measure(policy: LearntPolicy, batches: number, deadline: Deadline): (Estimate & { runs: number }) | null {
    const { model } = this.simulation.setup;
    const [returns] = this.returnsOf([policy], batches, deadline);
    if (returns.length === 0) return null;
    return { ...estimate(returns, rewardRange(model).ordinary * effectiveHorizon(model)), runs: returns.length };
  }

  /** By policy, for as many of the batches as all of them finish. */
  private returnsOf(policies: readonly LearntPolicy[], batches: number, deadline: Deadline): number[][] {
    const { simulation, seed } = this;
    const weights = policies.map((policy) => actingWeights(simulation.setup, policy));
    const returns = policies.map((): number[] => []);
    for (let batch = 0; batch < batches; batch++) {
      const stream = this.stream++;
      const finished = withinTime(deadline, () =>
        weights.map((each) => simulation.returnsOf(each, seed, stream, deadline)),
      );
      if (finished === null) break;
      finished.forEach((totals, policy) => returns[policy].push(...totals));
    }
    return returns;
  }
}
