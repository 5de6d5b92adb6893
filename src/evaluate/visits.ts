// The decisions that a well-informed agent meets, in seeded runs.

import type { Decision } from '../agent/decision.ts';
import type { SolvedModel } from '../agent/epoch.ts';
import type { Model } from '../model/model.ts';
import { mapVectors, type PerVector, type ValueFunction } from '../model/value-function.ts';
import type { Percept } from '../monitor/percept.ts';
import { type Deadline, shareOf } from '../support/deadline.ts';
import { OutOfTimeError, untilOutOfTime } from '../support/errors.ts';
import { lookUpOrMake, oncePer } from '../support/memo.ts';
import { seededRandom } from '../support/random.ts';
import { affordableStep, effortOf } from './effort.ts';
import { agentGraph } from './histories/agent-graph.ts';
import type { ReferenceMonitor } from './measurements.ts';
import { referenceMonitor, referencePolicy } from './reference-monitor.ts';
import { drawRun, trajectory } from './runs/trajectory.ts';

const VISITING_WORK = 2e8;
const VISITING_RUNS = 300;
/** Of a step's time. The rest is for using the visits. */
const SAMPLING_SHARE = 0.6;

export interface Visit {
  readonly decision: Decision;
  /** Discounted visits in an average run. */
  readonly weight: number;
}

/** Each decision with its discount, and with what was seen just before it. */
export type RecordedRun = readonly (Visit & { readonly percept: Percept | null })[];

/** The runs of one agent on one seed, as far as they were asked for. Several steps of an analysis share them. */
class Sample {
  private readonly model: Model;
  private readonly seed: number;
  private readonly agentFor: ReturnType<typeof agentGraph>;
  private readonly finished: { readonly run: RecordedRun; readonly work: number }[] = [];
  private readonly visitsByCount = new Map<number, Visit[]>();

  constructor(solved: SolvedModel, monitor: ReferenceMonitor, seed: number) {
    this.model = solved.model;
    this.seed = seed;
    this.agentFor = agentGraph(referencePolicy(solved, monitor), monitor);
  }

  /** At the deadline it gives what it has, be that only the beginning of one run. */
  runs(count: number, maxWork: number, deadline: Deadline): RecordedRun[] {
    const runs: RecordedRun[] = [];
    let steps: RecordedRun[number][] = [];
    untilOutOfTime(() => {
      for (let work = 0; runs.length < count && work <= maxWork;) {
        if (runs.length === this.finished.length) {
          const effort = effortOf(this.model, Infinity, deadline);
          this.play(runs.length, (steps = []), deadline);
          this.finished.push({ run: steps, work: effort.spent() });
        }
        work += this.finished[runs.length].work;
        runs.push(this.finished[runs.length].run);
      }
    });
    if (runs.length + steps.length === 0) throw new OutOfTimeError();
    return runs.length > 0 ? runs : [steps];
  }

  /** The same runs give the same list, so that what is derived from it can be kept. */
  visits(deadline: Deadline): readonly Visit[] {
    const runs = this.runs(VISITING_RUNS, VISITING_WORK, shareOf(deadline, SAMPLING_SHARE));
    const steps = runs.flat();
    return lookUpOrMake(this.visitsByCount, steps.length, () => visitsIn(runs));
  }

  private play(number: number, steps: RecordedRun[number][], deadline: Deadline): void {
    const { model } = this;
    // Losses are measured on the streams from 0 up, so what is chosen on these runs is judged on others.
    const random = seededRandom(this.seed, ~number);
    const { run, state } = drawRun(model, random, deadline);
    const visited = trajectory(run, state, this.agentFor(state, random), random);
    for (let percept: Percept | null = null; ;) {
      const { done, value } = affordableStep(model, () => visited.next());
      if (done) return;
      steps.push({ decision: value.agent.decision, weight: run.length.weightAt(value.step), percept });
      percept = value.percept;
    }
  }
}

const samples = oncePer<ValueFunction, WeakMap<Model, Map<string, Sample>>>(() => new WeakMap());

function sampleOf(solved: SolvedModel, monitor: ReferenceMonitor, seed: number): Sample {
  const known = lookUpOrMake(samples(solved.valueFunction), solved.model, () => new Map<string, Sample>());
  return lookUpOrMake(known, JSON.stringify([monitor, seed]), () => new Sample(solved, monitor, seed));
}

/** The reference agent's first runs, up to a count or until they pass some work. There is at least one. */
export function referenceRuns(
  solved: SolvedModel,
  { seed, count, work }: { readonly seed: number; readonly count: number; readonly work: number },
  deadline: Deadline,
): RecordedRun[] {
  return sampleOf(solved, referenceMonitor(solved, deadline), seed).runs(count, work, deadline);
}

/** Throws TooLargeError where a step of the monitor costs too much. */
export function visitsOf(
  solved: SolvedModel,
  monitor: ReferenceMonitor,
  seed: number,
  deadline: Deadline,
): readonly Visit[] {
  return sampleOf(solved, monitor, seed).visits(deadline);
}

export function visitsIn(runs: readonly RecordedRun[]): Visit[] {
  const weights = new Map<Decision, number>();
  for (const { decision, weight } of runs.flat()) weights.set(decision, (weights.get(decision) ?? 0) + weight);
  return [...weights].map(([decision, weight]) => ({ decision, weight: weight / runs.length }));
}

/** At most `count` of the visits, spread evenly by weight. Their weights sum to 1. */
export function thinned(visits: readonly Visit[], count: number): Visit[] {
  const total = visits.reduce((sum, { weight }) => sum + weight, 0);
  if (visits.length <= count) return visits.map((visit) => ({ ...visit, weight: visit.weight / total }));
  let passed = 0;
  return visits.flatMap((visit) => {
    const before = Math.round(passed);
    const picks = Math.round((passed += (count * visit.weight) / total)) - before;
    return picks > 0 ? [{ ...visit, weight: picks / count }] : [];
  });
}

/** An estimate of how often the reference agent executes each vector in one run, discounted. */
export function visitCounts(
  model: Model,
  valueFunction: ValueFunction,
  { seed = 0 }: { readonly seed?: number },
  deadline: Deadline,
): PerVector<number> {
  const solved = { model, valueFunction };
  const counts = mapVectors(valueFunction, () => 0);
  for (const { decision, weight } of visitsOf(solved, referenceMonitor(solved, deadline), seed, deadline)) {
    counts[decision.stage][decision.set][decision.executed] += weight;
  }
  return counts;
}
