// Simulated runs of an agent, each beside a run of the reference agent on the same random numbers. They are made a step
// at a time, so that the page goes on answering. A run depends on its number alone, so any one can be played again.
import { type Decision, nextDecision } from '../../agent/decision.ts';
import type { MonitorOptions } from '../../agent/monitor.ts';
import { affordableStep } from '../../evaluate/effort.ts';
import type { ReferenceMonitor } from '../../evaluate/measurements.ts';
import { referencePolicy } from '../../evaluate/reference-monitor.ts';
import { type Actor, trajectory, type Visited } from '../../evaluate/runs/trajectory.ts';
import type { Model } from '../../model/model.ts';
import type { Policy } from '../../model/value-function.ts';
import { drawStart, rewardOf } from '../../monitor/simulator.ts';
import { signOf } from '../../present/solution.ts';
import { NO_DEADLINE } from '../../support/deadline.ts';
import { TooLargeError } from '../../support/errors.ts';
import { seededRandom } from '../../support/random.ts';
import { decisionAtOutset, type Outset } from './outset.ts';

/** A run ends once the discount has fallen to this, or after so many steps. */
const LAST_WEIGHT = 0.005;
const MAX_STEPS = 1000;
/** What one round of sampling makes, unless its time is up first. */
const ROUND = { runs: 1000, ms: 5000 };
const SLICE_MS = 40;
/** In multiplications. A reference agent whose steps take more would leave time for hardly any runs. */
const REFERENCE_STEP_WORK = 3e6;

interface Player extends Actor<Player> {
  readonly decision: Decision;
}

interface Side {
  readonly policy: Policy;
  readonly monitor: MonitorOptions;
  readonly stepWork: number;
}

/** The discounted sum so far, from 0 before the first step. In a model of costs, it is a cost. */
export type Path = Float64Array;

function stepsOf({ discount }: Model, stagesToGo: number | null): number {
  const untilFaded = discount < 1 ? Math.max(1, Math.ceil(Math.log(LAST_WEIGHT) / Math.log(discount))) : Infinity;
  return Math.min(stagesToGo ?? Infinity, untilFaded, MAX_STEPS);
}

export class RunSampler {
  readonly model: Model;
  readonly steps: number;
  /** Whether the runs end before the horizon does. */
  readonly isCut: boolean;
  readonly paths: Path[] = [];
  /** Null without a reference agent, or once it has proved too costly. */
  referencePaths: Path[] | null;
  readonly #own: Side;
  readonly #outset: Outset;
  readonly #work: Generator<void>;
  #left = { ...ROUND };

  constructor(policy: Policy, monitor: MonitorOptions, outset: Outset, reference: ReferenceMonitor | null) {
    const stagesToGo = outset.stagesToGo ?? policy.model.horizon;
    this.model = policy.model;
    this.steps = stepsOf(policy.model, stagesToGo);
    this.isCut = this.steps !== stagesToGo;
    this.referencePaths = reference && [];
    this.#own = { policy, monitor, stepWork: Infinity };
    this.#outset = outset;
    this.#work = this.#allRuns(
      reference && { policy: referencePolicy(policy, reference), monitor: reference, stepWork: REFERENCE_STEP_WORK },
    );
  }

  get isDone(): boolean {
    return this.#left.runs <= 0 || (this.#left.ms <= 0 && this.paths.length > 0);
  }

  sample(): void {
    const start = Date.now();
    do this.#work.next();
    while (!this.isDone && Date.now() - start < SLICE_MS);
    this.#left.ms -= Date.now() - start;
  }

  /** Allows another round. */
  extend(): void {
    this.#left = { ...ROUND };
  }

  /** The first steps of a run. */
  replay(number: number, steps: number): Visited<Player>[] {
    return [...this.#played(this.#own, number, Math.min(steps, this.steps))];
  }

  #played({ policy, monitor, stepWork }: Side, number: number, steps: number): Generator<Visited<Player>> {
    const { model } = this;
    const playerAt = (decide: () => Decision): Player => {
      const decision = affordableStep(model, decide, stepWork);
      return { decision, next: (percept) => playerAt(() => nextDecision(policy, decision, percept)) };
    };
    const [world, own] = [seededRandom(0, 2 * number), seededRandom(0, 2 * number + 1)];
    const state = drawStart(model, world, this.#outset.initial);
    const first = playerAt(() => decisionAtOutset(policy, monitor, this.#outset, state, own));
    const length = { steps, weightAt: (step: number) => model.discount ** step };
    return trajectory({ model, length, deadline: NO_DEADLINE }, state, first, world);
  }

  *#path(side: Side, number: number): Generator<void, Path> {
    const { actions, discount } = this.model;
    const path = new Float64Array(this.steps + 1);
    for (const { step, agent, percept } of this.#played(side, number, this.steps)) {
      const reward = discount ** step * rewardOf(actions[agent.decision.action], percept);
      path[step + 1] = path[step] + signOf(this.model) * reward;
      yield;
    }
    return path;
  }

  *#allRuns(reference: Side | null): Generator<void> {
    for (let number = 0; ; number++) {
      const path = yield* this.#path(this.#own, number);
      try {
        this.referencePaths?.push(yield* this.#path(reference!, number));
      } catch (error) {
        if (!(error instanceof TooLargeError)) throw error;
        this.referencePaths = null;
      }
      this.paths.push(path);
      this.#left.runs--;
    }
  }
}
