// Runs of the world and the monitor, side by side.

import { currentSlot } from '../../model/slot.ts';
import { initialNetwork } from '../../monitor/inference/initial-network.ts';
import { beliefNumbers } from '../../monitor/local/local-belief.ts';
import { visibleKey } from '../../monitor/percept.ts';
import { drawStart } from '../../monitor/simulator.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import type { Random } from '../../support/random.ts';
import { LaneProgram } from './lane-program.ts';
import { LANES } from './layout.ts';
import type { Machine } from './machine.ts';
import type { Setup } from './setup.ts';

/** Beliefs at the start are kept for this many joint values of the visible variables. */
const STARTS_KEPT = 4096;

export class Runs {
  /** By lane. It is infinite on an infinite horizon. */
  readonly stagesToGo = new Float64Array(LANES);
  readonly lanes: LaneProgram;
  private readonly setup: Setup;
  private readonly machine: Machine;
  private readonly generator: Int32Array;
  private readonly next: Float32Array;
  /** By action: where in the situation it can differ from the first action. */
  private readonly differences: readonly Int32Array[];
  private readonly starts = new Map<string, Float64Array>();

  constructor(setup: Setup, machine: Machine) {
    const { step, outcomes, situationLength } = setup;
    this.setup = setup;
    this.machine = machine;
    this.lanes = new LaneProgram(machine, step);
    this.generator = machine.integers(new Int32Array(16));
    this.next = new Float32Array(LANES * situationLength);
    const places = Int32Array.from({ length: situationLength }, (_, at) => at);
    this.differences = outcomes.map(({ situation }) =>
      places.filter((at) => situation[at] !== outcomes[0].situation[at]),
    );
  }

  seed(random: Random): void {
    for (const at of this.generator.keys()) this.generator[at] = random() * 2 ** 32;
  }

  start(lane: number, random: Random): void {
    const { starts } = this;
    const { model, scheme } = this.setup;
    const { registers } = this.lanes;
    const state = drawStart(model, random);
    if (starts.size > STARTS_KEPT) starts.clear();
    const numbers = lookUpOrMake(starts, visibleKey(model, state), () =>
      beliefNumbers(initialNetwork(model, state), scheme),
    );
    let at = lane - LANES;
    for (const number of numbers) registers[(at += LANES)] = number;
    for (let variable = 0; variable < model.states.length; variable++) {
      const [size, drawn] = [model.states[variable].values.length, state[currentSlot(variable)]];
      for (let value = 0; value < size; value++) registers[(at += LANES)] = Number(value === drawn);
    }
    this.stagesToGo[lane] = model.horizon ?? Infinity;
  }

  save(lane: number, situation: Float32Array): void {
    const { registers } = this.lanes;
    for (let at = 0; at < situation.length; at++) situation[at] = registers[LANES * at + lane];
  }

  restore(lane: number, situation: Float32Array): void {
    const { registers } = this.lanes;
    for (let at = 0; at < situation.length; at++) registers[LANES * at + lane] = situation[at];
  }

  /** Draws the step's random numbers and tries the first action, which every lane takes unless it takes another. */
  beginStep(): void {
    const { situationLength } = this.setup;
    const { inputCount } = this.setup.step;
    const { registers } = this.lanes;
    const chances = registers.byteOffset + 4 * LANES * situationLength;
    this.machine.kernel.fillUniform(chances, LANES * (inputCount - situationLength), this.generator.byteOffset);
    this.lanes.run(0);
    const { next } = this;
    const { situation } = this.setup.outcomes[0];
    for (let at = 0; at < situationLength; at++) {
      const [from, to] = [LANES * situation[at], LANES * at];
      for (let lane = 0; lane < LANES; lane++) next[to + lane] = registers[from + lane];
    }
  }

  /** The lane takes the action that ran last, in place of the one that it took before in this step. */
  take(lane: number, action: number, before = 0): void {
    this.copy(lane, this.differences[before], 0);
    this.copy(lane, this.differences[action], action);
  }

  endStep(): void {
    this.lanes.registers.set(this.next);
    for (let lane = 0; lane < LANES; lane++) this.stagesToGo[lane]--;
  }

  /** A whole step, in which each lane takes its own action. `earn` hears each lane's reward. */
  step(taken: Int32Array, earn?: (lane: number, reward: number) => void): void {
    this.beginStep();
    for (const action of new Set(taken)) {
      if (action > 0) this.lanes.run(action);
      for (let lane = 0; lane < LANES; lane++) {
        if (taken[lane] !== action) continue;
        earn?.(lane, this.lanes.registers[LANES * this.setup.outcomes[action].earned + lane]);
        this.take(lane, action);
      }
    }
    this.endStep();
  }

  private copy(lane: number, places: Int32Array, action: number): void {
    const { situation } = this.setup.outcomes[action];
    const { registers } = this.lanes;
    for (let at = 0; at < places.length; at++)
      this.next[LANES * places[at] + lane] = registers[LANES * situation[places[at]] + lane];
  }
}
