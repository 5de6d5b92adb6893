// What the Simulation view draws of many runs, and of one.
import { layoutVariables } from '../../model/layout.ts';
import { hiddenVariables } from '../../model/model.ts';
import { currentSlot } from '../../model/slot.ts';
import type { ValueFunction } from '../../model/value-function.ts';
import { maximum, sum } from '../../model/vector-math.ts';
import { marginalOf } from '../../monitor/belief.ts';
import { conditionText, isFlag } from '../../present/conditions.ts';
import { type Estimate, estimate } from '../../support/interval.ts';
import type { Path, RunSampler } from './runs.ts';

/** Nine runs in ten lie between these quantiles. */
const BAND = [0.05, 0.95];
const PLOTTED_STEPS = 120;
const BINS = 30;
const STORY = { steps: 40, variables: 48, rows: 12 };

/** Of sorted numbers. It is always one of them. */
function quantile(sorted: Float64Array, share: number): number {
  return sorted[Math.round(share * (sorted.length - 1))];
}

function sortedAt(paths: readonly Path[], step: number): Float64Array {
  return Float64Array.from(paths, (path) => path.at(step)!).sort();
}

/** Evenly spaced, with the first and the last. */
export function plottedSteps(steps: number): number[] {
  const count = Math.min(steps, PLOTTED_STEPS);
  return Array.from({ length: count + 1 }, (_, at) => Math.round((at * steps) / count));
}

export function bandOf(paths: readonly Path[]): { step: number; mean: number; low: number; high: number }[] {
  return plottedSteps(paths[0].length - 1).map((step) => {
    const sorted = sortedAt(paths, step);
    const [low, high] = BAND.map((share) => quantile(sorted, share));
    return { step, mean: sum(sorted) / sorted.length, low, high };
  });
}

interface Spread {
  readonly mean: Estimate;
  /** The least, the band's lower end, the median, its upper end, and the most. */
  readonly quantiles: readonly number[];
}

export function spreadOf(paths: readonly Path[]): Spread {
  const sorted = sortedAt(paths, -1);
  const quantiles = [0, BAND[0], 0.5, BAND[1], 1].map((share) => quantile(sorted, share));
  return { mean: estimate([...sorted], 0), quantiles };
}

export interface Bar {
  readonly agent: number;
  readonly from: number;
  readonly to: number;
  readonly share: number;
}

/** The agents' returns in the same bins, where their bars stand side by side. An empty bin has none. */
export function histogramOf(agents: readonly (readonly Path[])[]): Bar[] {
  const all = sortedAt(agents.flat(), -1);
  const range = all.at(-1)! - all[0];
  // The least and the most lie in the middle of their bins.
  const width = (range > 1e-9 * Math.abs(all[0]) ? range : 1) / (BINS - 1);
  return agents.flatMap((paths, agent) => {
    const counts = Array.from({ length: BINS }, () => 0);
    for (const path of paths) counts[Math.round((path.at(-1)! - all[0]) / width)]++;
    return counts.flatMap((count, bin) => {
      const from = all[0] + width * (bin - 0.5 + agent / agents.length);
      return count === 0 ? [] : { agent, from, to: from + width / agents.length, share: count / paths.length };
    });
  });
}

/** The number of the run whose return is at this quantile. */
export function runAt(paths: readonly Path[], share: number): number {
  const wanted = quantile(sortedAt(paths, -1), share);
  return paths.findIndex((path) => path.at(-1) === wanted);
}

export interface StoryRow {
  readonly label: string;
  /** By step: the probability that the agent gave this value, and whether the variable had it. */
  readonly believed: readonly number[];
  readonly held: readonly boolean[];
}

/** The first steps of one run: its actions, and of the hidden values that decisions depend on those about which most happened. */
export function storyOf(
  sampler: RunSampler,
  { stages }: ValueFunction,
  number: number,
): { actions: number[]; rows: StoryRow[] } {
  const { model } = sampler;
  const visited = sampler.replay(number, STORY.steps);
  const hidden = hiddenVariables(model);
  const decisive = [...new Set(stages.flatMap(layoutVariables))].filter((variable) => hidden.includes(variable));
  const candidates = [decisive, hidden].find(({ length }) => length > 0) ?? [...model.states.keys()];
  const variables = candidates.slice(0, STORY.variables).sort((a, b) => a - b);
  const rows = variables.flatMap((variable) => {
    const state = model.states[variable];
    const marginals = visited.map(({ agent }) => marginalOf(model, agent.decision.belief, [variable]));
    return (isFlag(model, variable) ? [1] : [...state.values.keys()]).map((value) => ({
      label: conditionText(state, value),
      believed: marginals.map((marginal) => marginal[value]),
      held: visited.map((visit) => visit.state[currentSlot(variable)] === value),
    }));
  });
  const movement = ({ believed, held }: StoryRow): number =>
    believed.reduce((sum, probability, step) => sum + Math.abs(probability - believed[Math.max(0, step - 1)]), 0) +
    maximum(held.map(Number)) / 2;
  const shown = rows
    .map((row, place) => ({ row, place, movement: movement(row) }))
    .sort((a, b) => b.movement - a.movement)
    .slice(0, STORY.rows)
    .sort((a, b) => a.place - b.place);
  return { actions: visited.map(({ agent }) => agent.decision.action), rows: shown.map(({ row }) => row) };
}
