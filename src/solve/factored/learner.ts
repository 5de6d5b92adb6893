// An all-action actor-critic (Sutton and others 2000) on the beliefs of the agent's own monitor. At each step every
// likely action is tried in the model, the critic values the belief that follows its observation, and the actor moves
// towards the better ones. So an action that only informs is worth what its news is worth. It finds a local optimum,
// and misses a reward that neither its policy nor short random walks from rare situations ever reach.

import { rewardRange } from '../../model/reward-range.ts';
import type { Random } from '../../support/random.ts';
import { actorShape } from './actor.ts';
import { Adam, type SavedWeights, weightCount } from './adam.ts';
import { Critic, type SavedCritic } from './critic.ts';
import { type Calibration, Decision } from './decision.ts';
import { type Archive, ExploringStarts } from './exploring-starts.ts';
import { LANES } from './layout.ts';
import type { Setup } from './setup.ts';
import { Simulation } from './simulation.ts';
import { ALL_LANES } from './sparse-vectors.ts';
import { TUNING } from './tuning.ts';
import type { LearntPolicy } from './vectors.ts';

/** The first weights are random up to this size, so that an action's vectors come to differ. */
const FIRST_WEIGHTS = 0.1;
/** Steps between updates of the average, and between two situations of one lane that the archive sees. */
const AVERAGING_EVERY = 16;
const ARCHIVING_EVERY = 4;
/** How much of a running statistic is renewed at each step. */
const RENEWAL = 0.002;
/** Of what the temperature says that a unit of score is worth. It keeps a noisy regression from turning the order round. */
const LEAST_UNIT = 0.01;

/** All that learning needs to go on, as plain data. */
export interface Learnt {
  readonly steps: number;
  readonly actor: SavedWeights;
  readonly average: Float32Array;
  readonly critic: SavedCritic;
  readonly archive: Archive | undefined;
  readonly calibration: Calibration;
  /** The mean square of the earned reward less the expected one. */
  readonly rewardNoise: number;
}

/** What a lane does in the step under way. */
class Lane extends Decision {
  action = 0;
  /** Steps in which it still acts at random, this one included. */
  randomSteps = 0;
  /** The actions so far from which the random one is drawn. */
  candidates = 0;
  /** Of the best action: the value of the belief after it, and its earned reward less the expected one. */
  valueAfter = NaN;
  surprise = NaN;
  /** The shared column's sum. */
  shared = NaN;
  /** Whether the best action meets a penalty that means "never". */
  isPenalised = false;
  ends = false;
}

export class Learner {
  steps: number;
  private readonly simulation: Simulation;
  private readonly setup: Setup;
  private readonly random: Random;
  private readonly adam: Adam;
  private readonly average: Float32Array;
  private readonly critic: Critic;
  private readonly starts: ExploringStarts;
  private readonly calibration: Calibration;
  private readonly worstPenalty: number;
  private rewardNoise: number;
  private readonly lanes: readonly Lane[];
  /** By action, the lanes that try it. By column, whether its vector has been chosen. */
  private readonly triedIn: Int32Array;
  private readonly chosen: Uint8Array;

  static bytesFor(setup: Setup): number {
    const shape = actorShape(setup);
    return Adam.bytesFor(shape) + 4 * weightCount(shape) + Critic.bytesFor(setup);
  }

  constructor(setup: Setup, random: Random, earlier?: Learnt) {
    this.setup = setup;
    this.random = random;
    this.worstPenalty =
      TUNING.worstPenalty * rewardRange(setup.model).ordinary * Math.max(1, setup.model.actions[0].rewards.length);
    const { machine, runs, actor } = (this.simulation = new Simulation(setup, Learner.bytesFor(setup)));
    const { width, extraRows, leadingCount } = actor.shape;
    this.adam = new Adam(machine, actor.shape, TUNING.actorDamping, earlier?.actor);
    this.average = machine.floats(weightCount(actor.shape));
    if (earlier !== undefined) this.average.set(earlier.average);
    else
      for (let at = 0; at < width * (extraRows + leadingCount); at++)
        this.adam.weights[at] = FIRST_WEIGHTS * (2 * random() - 1);
    this.critic = new Critic(setup, machine, runs, random, earlier?.critic);
    this.starts = new ExploringStarts(setup, runs, earlier?.archive);
    this.steps = earlier?.steps ?? 0;
    this.calibration = { covariance: 0, variance: 0, ...earlier?.calibration };
    this.rewardNoise = earlier?.rewardNoise ?? 0;
    this.lanes = Array.from({ length: LANES }, () => new Lane(setup.actions.length));
    this.triedIn = new Int32Array(setup.actions.length);
    this.chosen = new Uint8Array(width);
    runs.seed(random);
    for (let lane = 0; lane < LANES; lane++) this.restart(lane, true);
  }

  /** Learning cannot go on here afterwards. */
  saved(): Learnt {
    const { steps, calibration, rewardNoise } = this;
    const [actor, critic, archive] = [this.adam.saved(), this.critic.saved(), this.starts.saved()];
    return { steps, actor, average: this.average.slice(), critic, archive, calibration, rewardNoise };
  }

  policy(): LearntPolicy {
    const { mean, scale } = this.critic;
    return { weights: this.average.slice(), chosen: this.chosen, unit: this.unit(), mean, scale };
  }

  step(): void {
    const { machine, runs, actor } = this.simulation;
    const { critic, adam, triedIn, calibration, random } = this;
    actor.look();
    triedIn.fill(0);
    for (let lane = 0; lane < LANES; lane++) this.choose(lane);
    runs.beginStep();
    for (let action = 0; action < triedIn.length; action++)
      if (action === 0 || triedIn[action] !== 0) this.tryAction(action);

    const steps = ++this.steps;
    const annealing = 1 / Math.sqrt(1 + steps / TUNING.annealingSteps);
    calibration.covariance *= 1 - RENEWAL;
    calibration.variance *= 1 - RENEWAL;
    for (let lane = 0; lane < LANES; lane++) {
      if (critic.scale > 0) this.teachActor(lane, annealing);
      this.teachCritic(lane);
    }
    critic.learn(actor.terms, annealing, random);
    if (steps % TUNING.whiteningEvery === 0) adam.meet(actor.inputs, Math.floor(random() * LANES));
    if (steps % TUNING.actorEvery === 0) adam.step(annealing * TUNING.actorRate);
    if (steps % AVERAGING_EVERY === 0) {
      const share = Math.min(1, AVERAGING_EVERY / (TUNING.averagedShare * steps));
      machine.kernel.blend(this.average.byteOffset, adam.weights.byteOffset, this.average.length, share);
    }
    for (let lane = steps % ARCHIVING_EVERY; lane < LANES; lane += ARCHIVING_EVERY)
      this.starts.note(actor.inputs, lane, random);
    runs.endStep();
    for (let lane = 0; lane < LANES; lane++) if (this.lanes[lane].ends) this.restart(lane, false);
  }

  private isExplorer(lane: number): boolean {
    return lane < LANES * TUNING.explorers;
  }

  private restart(lane: number, isFirst: boolean): void {
    const { random } = this;
    const { runs } = this.simulation;
    const { horizon } = this.setup.model;
    const explores = this.isExplorer(lane);
    runs.start(lane, random);
    if (explores) this.starts.restore(lane, random);
    this.lanes[lane].randomSteps = explores ? Math.floor(-TUNING.explorerRandomSteps * Math.log(1 - random())) : 0;
    // More often early than late. For the first runs this keeps the lanes from moving in step.
    if ((explores || isFirst) && horizon !== null) runs.stagesToGo[lane] = Math.ceil(horizon * Math.sqrt(1 - random()));
  }

  private choose(at: number): void {
    const { actor } = this.simulation;
    const lane = this.lanes[at];
    actor.score(this.adam.weights, at, lane);
    lane.shared = actor.sums[actor.shape.sharedColumn];
    this.chosen[lane.columns[lane.best]] = 1;
    if (lane.randomSteps === 0 && this.random() < TUNING.randomShare) lane.randomSteps = 1;
    lane.action = lane.candidates = 0;
    lane.drawTried(lane.randomSteps > 0 || lane.isPenalised, this.random);
    for (let place = 0; place < lane.triedCount; place++) this.triedIn[lane.tried[place]] |= 1 << at;
  }

  private tryAction(action: number): void {
    const { critic } = this;
    const { runs } = this.simulation;
    const { registers } = runs.lanes;
    if (action > 0) runs.lanes.run(action);
    critic.lookAhead(action, action > 0 ? this.triedIn[action] : ALL_LANES);
    const [expected, earned] = [
      LANES * this.setup.outcomes[action].expected,
      LANES * this.setup.outcomes[action].earned,
    ];
    for (let left = this.triedIn[action]; left !== 0; left &= left - 1) {
      const at = 31 - Math.clz32(left & -left);
      const lane = this.lanes[at];
      const after = critic.valueAhead(at);
      const reward = Math.max(-this.worstPenalty, registers[expected + at]);
      lane.values[action] = reward + this.setup.model.discount * after;
      if (action === lane.best) {
        lane.valueAfter = after;
        lane.isPenalised = reward === -this.worstPenalty;
        lane.surprise = registers[earned + at] - registers[expected + at];
      }
      // A random action is drawn from those that change something, and one that does not.
      const isTaken =
        lane.randomSteps === 0
          ? action === lane.best
          : (critic.seesChange(at) || lane.candidates === 0) && this.random() * ++lane.candidates < 1;
      if (!isTaken) continue;
      runs.take(at, action, lane.action);
      lane.action = action;
    }
  }

  private teachActor(at: number, annealing: number): void {
    const { actor } = this.simulation;
    const { mean, scale } = this.critic;
    const lane = this.lanes[at];
    lane.addSlopes(actor.sums.fill(0), scale, annealing * TUNING.temperature, this.calibration);
    const unexplained = (lane.isPenalised ? mean : lane.values[lane.best]) - this.unit() * lane.scores[lane.best];
    actor.sums[actor.shape.sharedColumn] = (unexplained - mean) / scale - lane.shared;
    actor.addGradient(this.adam.gradient, at);
  }

  private teachCritic(at: number): void {
    const { discount } = this.setup.model;
    const lane = this.lanes[at];
    const ending = this.isExplorer(at)
      ? Number(lane.randomSteps === 0) / TUNING.explorerSteps
      : (1 - discount) * TUNING.endingShare;
    lane.ends = this.simulation.runs.stagesToGo[at] === 1 || this.random() < ending;
    const trace = lane.ends || lane.isPenalised || lane.action !== lane.best ? 0 : discount * TUNING.trace;
    // The actor soon drops such an action, and its cost would spoil the critic's scale for much longer.
    const target = lane.isPenalised ? lane.highestValue() : lane.values[lane.best] + this.correction(lane.surprise);
    this.critic.remember(at, target, trace, lane.valueAfter);
    if (lane.randomSteps > 0) lane.randomSteps--;
  }

  /** An approximate belief can expect rewards that never come. What is earned corrects that, as far as its noise allows. */
  private correction(surprise: number): number {
    if (this.setup.isExact) return 0;
    const bounded = Math.max(-this.worstPenalty, Math.min(this.worstPenalty, surprise));
    this.rewardNoise += (RENEWAL / LANES) * (bounded ** 2 - this.rewardNoise);
    const bearable = (TUNING.bearableNoise * this.critic.scale) ** 2;
    return bearable > 0 ? (bounded * bearable) / (bearable + this.rewardNoise) : 0;
  }

  /** What one unit of score is worth. */
  private unit(): number {
    const { covariance, variance } = this.calibration;
    const least = LEAST_UNIT * TUNING.temperature * this.critic.scale;
    return (variance > 0 ? Math.max(least, covariance / variance) : least) || 1;
  }
}
