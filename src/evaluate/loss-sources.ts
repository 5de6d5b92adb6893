// Where a loss arises. It is the discounted sum of the advantages that the agent gives up at the true belief (Kakade
// and Langford 2002), so it divides exactly among the vectors that were intended at those moments. Histories are
// listed where the loss was, and sampled otherwise. On vectors that are not optimal the division is an estimate.

import type { Decision } from '../agent/decision.ts';
import { isFactored, isLast, setAt } from '../agent/epoch.ts';
import { PROJECTED } from '../agent/monitor.ts';
import type { Assignment } from '../model/table.ts';
import { mapVectors, type PerVector, type Policy } from '../model/value-function.ts';
import { possibleStarts } from '../monitor/inference/initial-network.ts';
import { workspaceOf } from '../monitor/inference/workspace.ts';
import { type Percept, perceptKey, visibleKey } from '../monitor/percept.ts';
import { drawStart } from '../monitor/simulator.ts';
import { type Deadline, shareOf } from '../support/deadline.ts';
import { OutOfTimeError, untilOutOfTime, withinLimits } from '../support/errors.ts';
import { lookUpOrMake } from '../support/memo.ts';
import { seededRandom } from '../support/random.ts';
import { type Effort, effortOf } from './effort.ts';
import { agentGraph, type AgentNode } from './histories/agent-graph.ts';
import { BRANCH_WORK, NEGLIGIBLE_MASS } from './histories/enumerated-loss.ts';
import { exactBeliefGraph, type ExactBeliefNode } from './histories/exact-belief-graph.ts';
import type { MeasuredLoss } from './measurements.ts';
import { type Misjudgement, misjudgementAt } from './mistakes/misjudgement.ts';
import { exactOnlooker, type Onlooker, referenceOnlooker, type Regret } from './mistakes/onlooker.ts';
import { referenceMonitor } from './reference-monitor.ts';
import { drawRunLength, fixedRunLength } from './runs/run-length.ts';
import { trajectory } from './runs/trajectory.ts';

/** As much as the loss itself may take to be listed, with room for looking ahead. */
const LISTING_WORK = 3e8;
const LISTING_TIME_SHARE = 0.6;
const SAMPLING_WORK = 1.5e8;
/** Where nothing is lost only the visits are wanted, and they are worth less work. */
const VISITING_WORK = 2e7;
const MAX_RUNS = 2000;

/** What happens from the model's own start, by the vector that the agent intends. */
export interface LossSources {
  /** How often in a run, on average. On an infinite horizon, later visits are discounted. */
  readonly visits: PerVector<number>;
  /** What its wrong decisions give up, discounted. */
  readonly regrets: PerVector<number>;
  readonly mistake: Mistake | null;
}

/** A history that ends in a wrong decision. */
export interface Mistake {
  /** It opens with no action, and the visible values in their current slots. */
  readonly history: readonly { readonly action: number | null; readonly percept: Percept }[];
  readonly probability: number;
  /** Null where the probability is exact, and not a share of so many runs. */
  readonly runs: number | null;
  readonly stagesToGo: number | null;
  /** Actions. */
  readonly best: number;
  readonly taken: number;
  /** At that moment, undiscounted. */
  readonly loss: number;
  readonly misjudged: Misjudgement | null;
}

/** The end of a history. */
interface Path {
  readonly before: Path | null;
  /** Null at the start, where the percept holds the visible values. */
  readonly action: number | null;
  readonly percept: Percept;
  /** Its probability, or the runs that took it. */
  weight: number;
}

interface Slip {
  readonly path: Path;
  readonly decision: Decision;
  readonly onlooker: Onlooker;
  readonly regret: Regret;
  readonly discount: number;
}

class Tally {
  readonly visits: number[][][];
  readonly regrets: number[][][];
  readonly slips = new Map<Path, Slip>();

  constructor({ valueFunction }: Policy) {
    this.visits = mapVectors(valueFunction, () => 0);
    this.regrets = mapVectors(valueFunction, () => 0);
  }

  add(path: Path, decision: Decision, onlooker: Onlooker | null, weights: Weights): void {
    const { stage, set, intended } = decision;
    this.visits[stage][set][intended] += weights.visits;
    const regret = onlooker?.regretOf(decision);
    if (!regret) return;
    this.regrets[stage][set][intended] += weights.loss * regret.amount;
    lookUpOrMake(this.slips, path, () => ({ path, decision, onlooker: onlooker!, regret, discount: weights.discount }));
  }
}

/** What one decision counts for. */
interface Weights {
  readonly visits: number;
  readonly loss: number;
  readonly discount: number;
}

/** Throws OutOfTimeError if not even one run was finished. */
export function lossSources(policy: Policy, loss: MeasuredLoss, seed: number, deadline: Deadline): LossSources {
  const { model } = policy;
  const losesNothing = loss.exact && loss.loss === 0;
  // A loss of 0 is often known from the network alone, where no history could be listed.
  const work = !loss.exact || isFactored(policy) ? 0 : losesNothing ? VISITING_WORK : LISTING_WORK;
  const effort = effortOf(model, work, shareOf(deadline, LISTING_TIME_SHARE));
  const listed = work > 0 ? withinLimits(() => listedTally(policy, effort)) : null;
  const { tally, runs } = listed ? { tally: listed, runs: null } : sampledTally(policy, loss, seed, deadline);
  const meanOf = (sums: PerVector<number>): PerVector<number> =>
    sums.map((sets) => sets.map((set) => set.map((sum) => sum / (runs ?? 1))));
  const mistake = losesNothing ? null : likeliestCostly(policy, [...tally.slips.values()], runs);
  return { visits: meanOf(tally.visits), regrets: meanOf(tally.regrets), mistake };
}

/** The measured loss, divided as the regrets are. Null if there is a loss but no wrong decision was met. */
export function lossShares({ regrets }: LossSources, { loss }: MeasuredLoss): PerVector<number> | null {
  const total = regrets.flat(2).reduce((sum, regret) => sum + regret, 0);
  if (total === 0 && Math.abs(loss) > NEGLIGIBLE_MASS) return null;
  return regrets.map((sets) => sets.map((set) => set.map((regret) => (regret === 0 ? 0 : (loss * regret) / total))));
}

/** Histories that lead to the same beliefs merge, and keep the likeliest as their path. */
function listedTally(policy: Policy, effort: Effort): Tally {
  const { model } = policy;
  const tally = new Tally(policy);
  let next = new Map<ExactBeliefNode, Map<AgentNode, { probability: number; path: Path }>>();
  const reach = (truth: ExactBeliefNode, agent: AgentNode, probability: number, path: Path): void => {
    const entry = lookUpOrMake(
      lookUpOrMake(next, truth, () => new Map()),
      agent,
      () => ({ probability: 0, path }),
    );
    entry.probability += probability;
    if (path.weight > entry.path.weight) entry.path = path;
  };
  const [truthFor, agentFor] = [exactBeliefGraph(policy), agentGraph(policy, PROJECTED)];
  for (const { percept, probability } of possibleStarts(model)) {
    effort.check();
    reach(truthFor(percept), agentFor(percept), probability, {
      before: null,
      action: null,
      percept,
      weight: probability,
    });
  }
  for (let discount = 1; next.size > 0; discount *= model.discount) {
    const [layer, visits] = [next, model.horizon === null ? discount : 1];
    next = new Map();
    for (const [truth, agents] of layer) {
      for (const [agent, { probability, path }] of agents) {
        const weights = { visits: visits * probability, loss: discount * probability, discount };
        tally.add(path, agent.decision, exactOnlooker(policy, truth), weights);
        const { action } = agent.decision;
        for (const { percept, probability: chance } of isLast(truth.epoch) ? [] : truth.percepts(action)) {
          workspaceOf(model).work += BRANCH_WORK;
          effort.check();
          if (weights.visits * chance < NEGLIGIBLE_MASS) continue;
          const longer = { before: path, action, percept, weight: path.weight * chance };
          reach(truth.next(action, percept), agent.next(percept), probability * chance, longer);
        }
      }
    }
  }
  return tally;
}

function sampledTally(
  policy: Policy,
  loss: MeasuredLoss,
  seed: number,
  deadline: Deadline,
): { tally: Tally; runs: number } {
  const { model } = policy;
  const { horizon, discount } = model;
  const onlookerFor = onlookersOf(policy, loss, deadline);
  const effort = effortOf(model, onlookerFor === null ? VISITING_WORK : SAMPLING_WORK, deadline);
  const agentFor = agentGraph(policy, PROJECTED);
  const tally = new Tally(policy);
  const paths = new Map<Path | null, Map<string, Path>>();
  const taken = (before: Path | null, action: number | null, percept: Percept): Path => {
    const key = action === null ? visibleKey(model, percept) : perceptKey(model, model.actions[action], percept);
    const following = lookUpOrMake(paths, before, () => new Map<string, Path>());
    const path = lookUpOrMake(following, key, () => ({ before, action, percept, weight: 0 }));
    path.weight++;
    return path;
  };

  let runs = 0;
  untilOutOfTime(() => {
    for (; runs < MAX_RUNS && !effort.isUsedUp(); runs++) {
      const random = seededRandom(seed, 2 * runs);
      const drawn = drawRunLength(model, random);
      // On a finite horizon visits are not discounted, so every run goes to the end.
      const length = horizon === null ? drawn : fixedRunLength(model, horizon);
      const state = drawStart(model, random);
      const steps = [...trajectory({ model, length, deadline }, state, agentFor(state), random)];
      let [path, onlooker] = [taken(null, null, state), onlookerFor?.(state, runs) ?? null];
      for (const { step, agent, percept } of steps) {
        const weight = length.weightAt(step);
        const weights = { visits: horizon === null ? weight : 1, loss: weight, discount: discount ** step };
        tally.add(path, agent.decision, onlooker, weights);
        if (onlooker === null || step + 1 === length.steps) continue;
        [path, onlooker] = [taken(path, agent.decision.action, percept), onlooker.next(agent.decision, percept)];
      }
    }
  });
  if (runs === 0) throw new OutOfTimeError();
  return { tally, runs };
}

/** They hold what the loss was measured against. Null where there is no loss to explain. */
function onlookersOf(
  policy: Policy,
  loss: MeasuredLoss,
  deadline: Deadline,
): ((visible: Assignment, run: number) => Onlooker) | null {
  if (loss.exact && loss.loss === 0) return null;
  const monitor = loss.reference ?? (loss.baseline === 'exactAgent' ? null : referenceMonitor(policy, deadline));
  if (monitor !== null) return (visible, run) => referenceOnlooker(policy, monitor, visible, seededRandom(run));
  const truthFor = exactBeliefGraph(policy);
  return (visible) => exactOnlooker(policy, truthFor(visible));
}

/** The history that adds most to the loss. `runs` is null where the paths hold probabilities. */
function likeliestCostly(policy: Policy, slips: readonly Slip[], runs: number | null): Mistake | null {
  if (slips.length === 0) return null;
  const partOf = ({ path, discount, regret }: Slip): number => path.weight * discount * regret.amount;
  const { path, decision, onlooker, regret } = slips.reduce((worst, slip) =>
    partOf(slip) > partOf(worst) ? slip : worst,
  );
  const history: Mistake['history'][number][] = [];
  for (let at: Path | null = path; at !== null; at = at.before)
    history.push({ action: at.action, percept: at.percept });
  return {
    history: history.reverse(),
    probability: path.weight / (runs ?? 1),
    runs,
    stagesToGo: decision.stagesToGo,
    best: setAt(policy, decision).vectors[regret.best].action,
    taken: decision.action,
    loss: regret.amount,
    misjudged: misjudgementAt(policy, decision, regret.best, onlooker.beliefAt(decision)),
  };
}
