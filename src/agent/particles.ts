// A particle filter. Its value-directed mode (Poupart, Ortiz and Boutilier 2001) keeps doubling the samples of a step
// until the best vector is clear. The confidence is about that step's sampling, given the particles before it.

import { type Action, type Model, visibleVariables } from '../model/model.ts';
import { tieTolerance } from '../model/precision.ts';
import { currentSlot } from '../model/slot.ts';
import type { InitialBelief } from '../model/sparse-belief.ts';
import type { Assignment } from '../model/table.ts';
import { type DenseSet, hasTerms, type VectorSet } from '../model/value-function.ts';
import { type Belief, marginalOf } from '../monitor/belief.ts';
import { cloudByColumn } from '../monitor/cloud-terms.ts';
import {
  type Cloud,
  cloudDistribution,
  effectiveSize,
  joined,
  type Sampler,
  samplerOf,
  startSampler,
  stepSampler,
} from '../monitor/cloud.ts';
import { initialNetwork } from '../monitor/inference/initial-network.ts';
import { workspaceOf } from '../monitor/inference/workspace.ts';
import { type Percept, visibleAfter } from '../monitor/percept.ts';
import { NO_CORRELATION, projectedBelief } from '../monitor/projected.ts';
import { indexAt } from '../monitor/simulator.ts';
import { FpomdpError } from '../support/errors.ts';
import type { Random } from '../support/random.ts';
import { grouped } from '../support/words.ts';
import { bestAt } from './choice.ts';

export interface ParticleOptions {
  readonly kind: 'particles';
  /** The particles drawn at each step. The default is 1000, or 200 to begin with where a confidence is given. */
  readonly count?: number;
  /** Between 0 and 1. Sample until the best vector is the best with this confidence, or up to `maxCount`. */
  readonly confidence?: number;
  /** The default is 64 times `count`. */
  readonly maxCount?: number;
}

export interface ParticleBelief extends Belief {
  readonly cloud: Cloud;
}

/** The steps that are kept, to start afresh from if no particle explains an observation. */
const REMEMBERED_STEPS = 64;
/** Particles times variables, which is 256 MB. */
const MAX_VALUES = 2 ** 26;
/** The defaults of `ParticleOptions`. */
const DEFAULT_COUNT = 1000;
const DEFAULT_FIRST_COUNT = 200;
const DEFAULT_GROWTH = 64;

interface Filter {
  readonly model: Model;
  readonly count: number;
  readonly maxCount: number;
  readonly confidence: number | undefined;
  readonly random: Random;
}

/** Enough to work out which states are possible. */
interface History {
  readonly visible: Assignment;
  readonly initial: InitialBelief | undefined;
  readonly steps: readonly { readonly action: Action; readonly percept: Percept }[];
}

export function particleBelief(
  model: Model,
  options: ParticleOptions,
  start: { readonly visible: Assignment; readonly initial?: InitialBelief },
  random: Random,
): ParticleBelief {
  const { confidence, count = confidence === undefined ? DEFAULT_COUNT : DEFAULT_FIRST_COUNT } = options;
  const most = Math.floor(MAX_VALUES / Math.max(1, model.states.length));
  const { maxCount = Math.min(DEFAULT_GROWTH * count, most) } = options;
  if (![count, maxCount].every(Number.isInteger) || count < 1 || maxCount < count || maxCount > most) {
    throw new FpomdpError(
      `The counts of particles must be whole numbers from 1 to ${grouped(most)}, with count at most maxCount.`,
    );
  }
  if (confidence !== undefined && !(confidence > 0 && confidence < 1)) {
    throw new FpomdpError(`The confidence must lie between 0 and 1, but it is ${confidence}.`);
  }
  const { visible, initial } = start;
  const filter = { model, count, maxCount, confidence, random };
  return drawn(filter, startSampler(model, visible, random, initial), { visible, initial, steps: [] });
}

function drawn(filter: Filter, sampler: Sampler, history: History): ParticleBelief {
  const cloud = sampler(filter.count);
  if (effectiveSize(cloud) > 0) return beliefOf(filter, sampler, history, cloud);
  const fresh = freshSampler(filter, history);
  return beliefOf(filter, fresh, history, fresh(filter.count));
}

function beliefOf(filter: Filter, sampler: Sampler, history: History, cloud: Cloud): ParticleBelief {
  const { model, random } = filter;
  const last = history.steps.at(-1);
  return {
    cloud,
    visible: last === undefined ? history.visible : visibleAfter(model, last.percept),
    network: null,
    approximates: false,
    updated: (action, percept) =>
      drawn(filter, stepSampler(model, cloud, action, percept, random), longer(model, history, action, percept)),
    simplified: (_, set) => beliefOf(filter, sampler, history, sharpened(filter, sampler, cloud, set)),
    distribution: (table, count) => cloudDistribution(model, cloud, table, count),
    byColumn: (set) =>
      hasTerms(set) ? cloudByColumn(model, cloud, set) : cloudDistribution(model, cloud, set.partition, set.blockCount),
  };
}

function longer(model: Model, history: History, action: Action, percept: Percept): History {
  const steps = [...history.steps, { action, percept }];
  if (steps.length <= REMEMBERED_STEPS) return { ...history, steps };
  const visible = visibleAfter(model, steps.shift()!.percept);
  const variables = visibleVariables(model);
  const states = [variables.map((variable) => visible[currentSlot(variable)])];
  return { visible, initial: { variables, states, probabilities: [1] }, steps };
}

/** A projection rules out no possible state. So it tells bad luck from an impossible observation, for which it throws. */
function freshSampler({ model, random }: Filter, { visible, initial, steps }: History): Sampler {
  let belief = projectedBelief(initialNetwork(model, visible, initial)).simplified(NO_CORRELATION);
  for (const { action, percept } of steps) belief = belief.updated(action, percept).simplified(NO_CORRELATION);
  const marginals = model.states.map((_, variable) => marginalOf(model, belief, [variable]));
  return samplerOf(model, (state) => {
    marginals.forEach((marginal, variable) => (state[currentSlot(variable)] = indexAt(marginal, random())));
    return 1;
  });
}

function sharpened(
  { model, confidence, count, maxCount }: Filter,
  sampler: Sampler,
  first: Cloud,
  set: VectorSet,
): Cloud {
  if (confidence === undefined) return first;
  if (hasTerms(set)) {
    throw new FpomdpError(
      'Sampling to a confidence needs vectors that list their values, and these are sums of terms. Give a count of particles instead.',
    );
  }
  const looks = 1 + Math.ceil(Math.log2(maxCount / count));
  const risk = (1 - confidence) / (looks * set.vectors.length);
  let cloud = first;
  while (cloud.weights.length < maxCount && !isClear(model, cloud, set, risk)) {
    cloud = joined(cloud, sampler(Math.min(cloud.weights.length, maxCount - cloud.weights.length)));
  }
  return cloud;
}

/** The empirical Bernstein bound (Maurer and Pontil 2009), which allows for a rare, large loss that no sample shows. */
function isClear(model: Model, cloud: Cloud, set: DenseSet, risk: number): boolean {
  const belief = cloudDistribution(model, cloud, set.partition, set.blockCount);
  const best = set.vectors[bestAt(model, set, belief).vector].values;
  const [samples, logRisk] = [effectiveSize(cloud), Math.log(2 / risk)];
  return set.vectors.every(({ values }) => {
    let [mean, squares, least, most] = [0, 0, Infinity, -Infinity];
    for (let block = 0; block < values.length; block++) {
      const lead = best[block] - values[block];
      mean += belief[block] * lead;
      squares += belief[block] * lead * lead;
      least = Math.min(least, lead);
      most = Math.max(most, lead);
    }
    workspaceOf(model).work += 4 * values.length;
    if (least >= -tieTolerance(model, set)) return true;
    if (samples <= 1) return false;
    const variance = Math.max(0, squares - mean * mean);
    return (
      mean >= Math.sqrt((2 * variance * logRisk) / (samples - 1)) + (7 * (most - least) * logRisk) / (3 * (samples - 1))
    );
  });
}
