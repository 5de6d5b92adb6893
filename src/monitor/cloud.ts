// Weighted samples of the state, drawn by likelihood weighting.

import { type Action, emptyAssignment, type Model, visibleVariables } from '../model/model.ts';
import { variablesRead } from '../model/network.ts';
import { currentSlot, nextSlot, observationSlot } from '../model/slot.ts';
import type { InitialBelief } from '../model/sparse-belief.ts';
import { type Assignment, lookUp, type Table } from '../model/table.ts';
import type { Random } from '../support/random.ts';
import { normalize } from './inference/factor.ts';
import { workspaceOf } from './inference/workspace.ts';
import type { Percept } from './percept.ts';
import { DRAW_WORK, drawInitial, drawNext, drawStart, orderOfStep, probabilityOf } from './simulator.ts';

export interface Cloud {
  /** A value for each state variable, particle after particle. */
  readonly values: Int32Array;
  /** Likelihoods, not rescaled, so that clouds from one sampler can be joined. */
  readonly weights: Float64Array;
}

export type Sampler = (count: number) => Cloud;

/** What drawing one particle costs, in multiplications. */
export function particleWork({ states, observations }: Model): number {
  return DRAW_WORK * (states.length + observations.length);
}

/** `draw` fills in one particle's current slots, and gives its weight. */
export function samplerOf(model: Model, draw: (state: Int32Array, particle: number, count: number) => number): Sampler {
  const width = model.states.length;
  const state = emptyAssignment(model);
  return (count) => {
    const values = new Int32Array(count * width);
    const weights = new Float64Array(count);
    for (let particle = 0; particle < count; particle++) {
      weights[particle] = draw(state, particle, count);
      for (let variable = 0; variable < width; variable++)
        values[particle * width + variable] = state[currentSlot(variable)];
    }
    workspaceOf(model).work += count * particleWork(model);
    return { values, weights };
  };
}

export function startSampler(model: Model, visible: Assignment, random: Random, initial?: InitialBelief): Sampler {
  return samplerOf(model, (state) => {
    if (initial !== undefined) {
      state.set(drawStart(model, random, initial));
      const seen = visibleVariables(model).map(currentSlot);
      return Number(seen.every((slot) => state[slot] === visible[slot]));
    }
    return drawInitial(model, state, random, visible);
  });
}

/** Resamples the cloud systematically, moves each particle, and weighs it by what was seen. */
export function stepSampler(model: Model, cloud: Cloud, action: Action, percept: Percept, random: Random): Sampler {
  const shares = normalize(cloud.weights.slice());
  const last = shares.findLastIndex((share) => share > 0);
  const order = orderOfStep(action);
  let [offset, parent, covered] = [0, 0, 0];
  return samplerOf(model, (state, particle, count) => {
    if (particle === 0) [offset, parent, covered] = [random(), 0, shares[0]];
    while (parent < last && covered <= (particle + offset) / count) covered += shares[++parent];
    load(model, cloud, parent, state);
    let weight = drawNext(model, action, state, random, percept);
    for (let variable = 0; variable < action.sensors.length; variable++) {
      const sensor = action.sensors[variable];
      if (sensor !== null) weight *= probabilityOf(lookUp(sensor, state), percept[observationSlot(variable)]);
    }
    for (const variable of order) state[currentSlot(variable)] = state[nextSlot(variable)];
    return weight;
  });
}

function load(model: Model, { values }: Cloud, particle: number, state: Int32Array): void {
  const width = model.states.length;
  for (let variable = 0; variable < width; variable++)
    state[currentSlot(variable)] = values[particle * width + variable];
}

export function joined(a: Cloud, b: Cloud): Cloud {
  const values = new Int32Array(a.values.length + b.values.length);
  const weights = new Float64Array(a.weights.length + b.weights.length);
  values.set(a.values);
  values.set(b.values, a.values.length);
  weights.set(a.weights);
  weights.set(b.weights, a.weights.length);
  return { values, weights };
}

export function cloudDistribution(model: Model, cloud: Cloud, table: Table<number>, count: number): Float64Array {
  const state = emptyAssignment(model);
  const masses = new Float64Array(count);
  const read = variablesRead(table, 'current');
  const width = model.states.length;
  cloud.weights.forEach((weight, particle) => {
    for (const variable of read) state[currentSlot(variable)] = cloud.values[particle * width + variable];
    masses[lookUp(table, state)] += weight;
  });
  workspaceOf(model).work += 5 * cloud.weights.length * (1 + read.length);
  return normalize(masses);
}

/** The number of equally weighted samples that the cloud is worth (Kish 1965). Zero if no particle has weight. */
export function effectiveSize({ weights }: Cloud): number {
  const squares = normalize(weights.slice()).reduce((sum, share) => sum + share * share, 0);
  return squares > 0 ? 1 / squares : 0;
}
