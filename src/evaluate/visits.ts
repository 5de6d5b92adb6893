// The decisions that the exact agent meets, from seeded runs.

import type { Model } from '../model/model.ts';
import { mapVectors, type PerVector, type ValueFunction } from '../model/value-function.ts';
import { checkDeadline, type Deadline, isExpired, shareOf } from '../support/deadline.ts';
import { OutOfTimeError } from '../support/errors.ts';
import { seededRandom } from '../support/random.ts';
import type { Decision } from '../agent/decision.ts';
import type { SolvedModel } from '../agent/epoch.ts';
import { lookUpOrMake, oncePer } from '../support/memo.ts';
import { EXACT, type MonitorOptions, PROJECTED } from '../agent/monitor.ts';
import { NO_CORRELATION } from '../monitor/projected.ts';
import type { Percept } from '../monitor/percept.ts';
import { drawStart, drawStep, stateAfter } from '../monitor/simulator.ts';
import { agentGraph } from './agent-graph.ts';
import { effortOf, unlessTooLarge, untilOutOfTime, withinReach } from './effort.ts';
import { drawRunLength } from './run-length.ts';

const VISITING_WORK = 2e8;
const MAX_RUNS = 300;
const SAMPLING_SHARE = 0.6;
/** A sample that a deadline cut shorter than this is drawn again for the next step. */
const LEAST_VISITS_KEPT = 200;

export interface Visit {
  readonly decision: Decision;
  /** Discounted visits in an average run. */
  readonly weight: number;
  /** How the first run that came here went on. */
  readonly sequel: Sequel;
}

interface Sequel {
  next?: { readonly percept: Percept; readonly decision: Decision; readonly sequel: Sequel };
}

/** Throws TooLargeError where the monitor is too costly. At the deadline it gives what it has, which may be nothing. */
function sampledVisits(solved: SolvedModel, monitor: MonitorOptions, seed: number, deadline: Deadline): Visit[] {
  const { model, valueFunction } = solved;
  const plan = { approximation: NO_CORRELATION, switchSet: null };
  const agentFor = agentGraph({ model, valueFunction, plans: mapVectors(valueFunction, () => plan) }, monitor);
  const effort = effortOf(model, VISITING_WORK, deadline);
  const visits = new Map<Decision, { weight: number; sequel: Sequel }>();
  let runs = 0;
  untilOutOfTime(() => {
    while (runs < MAX_RUNS && !effort.isUsedUp()) {
      const random = seededRandom(seed, runs++);
      const length = drawRunLength(model, random);
      let state = drawStart(model, random);
      let agent = agentFor(state, random);
      let sequel: Sequel = {};
      for (let step = 0; ; step++) {
        lookUpOrMake(visits, agent.decision, () => ({ weight: 0, sequel })).weight += length.weightAt(step);
        if (step + 1 === length.steps) break;
        checkDeadline(deadline);
        const percept = drawStep(model, model.actions[agent.decision.action], state, random);
        const next = (): typeof agent => agent.next(percept);
        [state, agent] = [stateAfter(model, percept), monitor.kind === 'exact' ? withinReach(model, next) : next()];
        sequel.next = { percept, decision: agent.decision, sequel: {} };
        sequel = sequel.next.sequel;
      }
    }
  });
  return [...visits].map(([decision, { weight, sequel }]) => ({ decision, weight: weight / runs, sequel }));
}

const samples = oncePer<ValueFunction, Map<string, { model: Model; visits: readonly Visit[] | null }>>(() => new Map());

/**
 * Null where the monitor is out of reach. It takes only a part of the time, and leaves the rest for using the visits.
 * Several steps of an analysis ask, so the answer is kept.
 */
export function visitsOf(
  solved: SolvedModel,
  monitor: MonitorOptions,
  seed: number,
  deadline: Deadline,
): readonly Visit[] | null {
  const { model, valueFunction } = solved;
  const key = JSON.stringify([monitor, seed]);
  const known = samples(valueFunction).get(key);
  if (known?.model === model) return known.visits;
  const own = shareOf(deadline, SAMPLING_SHARE);
  const visits = unlessTooLarge(() => sampledVisits(solved, monitor, seed, own));
  if (visits === null || visits.length >= LEAST_VISITS_KEPT || !isExpired(own))
    samples(valueFunction).set(key, { model, visits });
  if (visits?.length === 0) throw new OutOfTimeError();
  return visits;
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

/**
 * An estimate of how often the exact agent executes each vector in one run, discounted. Where exact monitoring is out
 * of reach, an agent that keeps no correlation stands in for it.
 */
export function visitCounts(
  model: Model,
  valueFunction: ValueFunction,
  { seed = 0 }: { readonly seed?: number },
  deadline: Deadline,
): PerVector<number> {
  const solved = { model, valueFunction };
  const counts = mapVectors(valueFunction, () => 0);
  const visits = visitsOf(solved, EXACT, seed, deadline) ?? visitsOf(solved, PROJECTED, seed, deadline) ?? [];
  for (const { decision, weight } of visits) {
    counts[decision.stage][decision.set][decision.executed] += weight;
  }
  return counts;
}
