// The best monitor that can be afforded, to measure others against where the exact one is out of reach. It is the
// scheme that the network proves exact, or else the exact monitor, or else whichever of a few candidates best predicts
// the true state in some runs, by the Brier score. The last is a choice among approximations, and may be beaten.

import { isFactored, setAt, type SolvedModel } from '../agent/epoch.ts';
import { agentBelief } from '../agent/monitor.ts';
import { policyWithScheme } from '../agent/one-scheme.ts';
import type { Marginal } from '../model/approximation.ts';
import { hiddenStateCount, type Model } from '../model/model.ts';
import { columnsIn, type Policy, type ValueFunction } from '../model/value-function.ts';
import { dot } from '../model/vector-math.ts';
import { particleWork } from '../monitor/cloud.ts';
import { compileUpdate } from '../monitor/local/local-belief.ts';
import { exactScheme } from '../schemes/exact-scheme.ts';
import { projectionOf, schemeKey } from '../schemes/marginals.ts';
import { wideScheme } from '../schemes/wide-scheme.ts';
import { checkDeadline, type Deadline, secondsLeft, shareOf } from '../support/deadline.ts';
import { unlessTooLarge, withinLimits } from '../support/errors.ts';
import { lookUpOrMake, oncePer } from '../support/memo.ts';
import { seededRandom } from '../support/random.ts';
import { affordableStep, MAX_STEP_WORK } from './effort.ts';
import { agentGraph, type AgentNode } from './histories/agent-graph.ts';
import type { ReferenceMonitor } from './measurements.ts';
import { drawRun, trajectory, type Visited } from './runs/trajectory.ts';

/** The variables in a marginal of an exact scheme, up to which it is tried. */
export const MAX_EXACT_MARGINAL = 8;
/** A factored agent's runs are long and many, so its reference may take far less work for a step than a dense one's. */
const FACTORED_STEP_WORK = 2e6;
/** Its terms are read one by one from the exact belief, so that belief must be small. */
const FACTORED_EXACT_STATES = 2 ** 14;
/** Triples take ten times as long to compile as pairs do. The wide scheme gets this share of the time, or is dropped. */
const WIDE_MARGINAL = 2;
const COMPILING_SHARE = 0.5;
const PARTICLES = 256;
const MOST_PARTICLES = 2048;
/** With less time the filter is smaller in proportion, or there would be too few runs for an interval. */
const SECONDS_FOR_MOST_PARTICLES = 8;
/** Candidates are compared at about this many decisions. */
const COMPARED_STEPS = 120;
/**
 * Scores this close tie, as all do where the policy soon makes the state certain. The wide scheme then wins, since the
 * solver's own cannot be measured against itself.
 */
const TIED_SHARE = 0.01;
const TIED_SCORE = 1e-9;

const chosen = oncePer<Model, WeakMap<ValueFunction, ReferenceMonitor>>(() => new WeakMap());

/** It is chosen once for a solved model, so all schemes are measured against the same monitor. */
export function referenceMonitor(solved: SolvedModel, deadline: Deadline): ReferenceMonitor {
  return lookUpOrMake(chosen(solved.model), solved.valueFunction, () => {
    const isAffordable = (monitor: ReferenceMonitor): boolean => pilotRun(solved, monitor, 0, deadline) !== null;
    return exactCandidates(solved).find(isAffordable) ?? bestPredictor(solved, deadline);
  });
}

/** The policy whose agent, with the reference as its monitor, is the one to measure against. */
export function referencePolicy(solved: SolvedModel, reference: ReferenceMonitor): Policy {
  return policyWithScheme(solved, reference.kind === 'projected' ? reference.marginals : []);
}

/** Whether every vector of the policy has the reference's own scheme. */
export function isReference({ plans }: Policy, reference: ReferenceMonitor): boolean {
  return (
    reference.kind === 'projected' &&
    [...new Set(plans.flat(2).map(({ approximation }) => approximation))].every(
      (own) => own.kind === 'projection' && schemeKey(own.marginals) === schemeKey(reference.marginals),
    )
  );
}

/** Whether the agent's update under a scheme is the exact one, followed by the projection. */
export function updatesExactly(solved: SolvedModel, marginals: readonly Marginal[]): boolean {
  return (
    !isFactored(solved) ||
    (unlessTooLarge(() => compileUpdate(solved.model, marginals).shortcuts.length === 0) ?? false)
  );
}

function exactCandidates(solved: SolvedModel): ReferenceMonitor[] {
  const marginals = exactScheme(solved.model, { constraints: Infinity, marginal: MAX_EXACT_MARGINAL });
  const candidates: ReferenceMonitor[] = [];
  if (marginals && updatesExactly(solved, marginals)) candidates.push({ kind: 'projected', marginals, isExact: true });
  if (!isFactored(solved) || hiddenStateCount(solved.model) <= FACTORED_EXACT_STATES)
    candidates.push({ kind: 'exact' });
  return candidates;
}

function bestPredictor(solved: SolvedModel, deadline: Deadline): ReferenceMonitor {
  const { scheme = [] } = solved.valueFunction;
  const wide = wideScheme(solved.model, scheme, WIDE_MARGINAL);
  const compiles = (): boolean =>
    withinLimits(() => compileUpdate(solved.model, wide, shareOf(deadline, COMPILING_SHARE))) !== null;
  const under = (marginals: readonly Marginal[]): ReferenceMonitor => ({
    kind: 'projected',
    marginals,
    isExact: false,
  });
  const isWider = schemeKey(wide) !== schemeKey(scheme) && (!isFactored(solved) || compiles());
  const [own, particles] = [
    under(scheme),
    { kind: 'particles', count: particleCount(solved, scheme, deadline) } as const,
  ];
  const runs: Visited<AgentNode>[][] = [];
  for (let steps = 0; steps < COMPARED_STEPS; steps += runs.at(-1)!.length) {
    const run = pilotRun(solved, own, runs.length, deadline);
    if (run === null) return particles;
    runs.push(run);
  }
  const scoreOf = (monitor: ReferenceMonitor): number =>
    unlessTooLarge(() => runs.reduce((sum, run) => sum + brierScore(solved, monitor, run, deadline), 0)) ?? Infinity;
  const candidates = [...(isWider ? [under(wide)] : []), own, particles];
  const scores = candidates.map(scoreOf);
  const enough = Math.min(...scores) * (1 + TIED_SHARE) + TIED_SCORE;
  return candidates[scores.findIndex((score) => score <= enough)];
}

/**
 * Where the update takes shortcuts, every scheme shares its errors, and only the filter can show them. Sharp sensors
 * leave few of its particles any weight, so it then gets as many as a step can afford.
 */
function particleCount(solved: SolvedModel, scheme: readonly Marginal[], deadline: Deadline): number {
  if (updatesExactly(solved, scheme)) return PARTICLES;
  const work = FACTORED_STEP_WORK * Math.min(1, secondsLeft(deadline) / SECONDS_FOR_MOST_PARTICLES);
  const affordable = work / particleWork(solved.model);
  return Math.max(PARTICLES, Math.min(MOST_PARTICLES, 2 ** Math.floor(Math.log2(affordable))));
}

/** Null where a step costs too much. */
function pilotRun(
  solved: SolvedModel,
  monitor: ReferenceMonitor,
  number: number,
  deadline: Deadline,
): Visited<AgentNode>[] | null {
  const { model } = solved;
  const random = seededRandom(0, number);
  const { run, state } = drawRun(model, random, deadline);
  return unlessTooLarge(() => {
    const steps = trajectory(run, state, agentGraph(referencePolicy(solved, monitor), monitor)(state, random), random);
    const visited: Visited<AgentNode>[] = [];
    while (visited.length < COMPARED_STEPS) {
      const { done, value } = affordableStep(
        model,
        () => steps.next(),
        isFactored(solved) ? FACTORED_STEP_WORK : MAX_STEP_WORK,
      );
      if (done) break;
      visited.push(value);
    }
    return visited;
  });
}

/** The squared errors of the monitor's belief by column, when it is told what the run's agent did and saw. */
function brierScore(
  solved: SolvedModel,
  monitor: ReferenceMonitor,
  run: readonly Visited<AgentNode>[],
  deadline: Deadline,
): number {
  const approximation = projectionOf(monitor.kind === 'projected' ? monitor.marginals : []);
  let belief = agentBelief(solved, monitor, { visible: run[0].state }, seededRandom(0));
  let score = 0;
  for (const { state, agent, percept } of run) {
    checkDeadline(deadline);
    const set = setAt(solved, agent.decision);
    belief = belief.simplified(approximation, set);
    const errors = belief.byColumn(set).slice();
    for (const column of columnsIn(set, state)) errors[column]--;
    score += dot(errors, errors);
    belief = belief.updated(solved.model.actions[agent.decision.action], percept);
  }
  return score;
}
