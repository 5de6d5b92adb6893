// What each action is worth at a step's two beliefs, by one step of lookahead: Q(b, a) = r + γ E[V(b')]. An action's
// best vector would understate that, since pruning keeps a vector only where it is the best of all. The vectors stand
// in where looking ahead costs too much, and for sums of terms, which are fitted to rank the actions at one belief.
import { bestAvailable } from '../../agent/decision.ts';
import { type Epoch, epochAfter, isFactored, isLast, setAt, type SolvedModel } from '../../agent/epoch.ts';
import type { ParticleBelief } from '../../agent/particles.ts';
import { actionValues } from '../../evaluate/mistakes/action-values.ts';
import { type Effort, effortOf, NODE_WORK } from '../../evaluate/effort.ts';
import { valueRange } from '../../model/extent.ts';
import { isAvailable, type Model } from '../../model/model.ts';
import type { Belief } from '../../monitor/belief.ts';
import { expectedReward, possiblePercepts } from '../../monitor/inference/action-network.ts';
import { initialNetwork } from '../../monitor/inference/initial-network.ts';
import type { Network } from '../../monitor/inference/network.ts';
import { projectedBelief } from '../../monitor/projected.ts';
import { NO_DEADLINE } from '../../support/deadline.ts';
import { unlessTooLarge } from '../../support/errors.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import type { Step } from './stepper.ts';

/** In multiplications: a few tenths of a second, for which the page does not answer. */
const LOOKAHEAD_WORK = 1e8;
/** An error below this share of the values hardly shows in their digits. */
const NEGLIGIBLE_SHARE = 1e-5;

interface ActionRow {
  readonly action: number;
  /** As rewards, also in a model of costs. Null where the belief is out of reach, or the action has no vector. */
  readonly exact: number | null;
  readonly approximate: number | null;
}

export interface ActionTable {
  /** Every action that may be taken, the best first. */
  readonly rows: readonly ActionRow[];
  readonly method: 'lookahead' | 'vectors';
  readonly isEstimate: boolean;
}

export function availableActions({ actions }: Model, { agent }: Step): number[] {
  return [...actions.keys()].filter((action) => isAvailable(actions[action], agent.stagesToGo, agent.belief.visible));
}

/** A particle filter's belief is the list of its states. */
function networkOf(model: Model, belief: Belief): Network {
  if (belief.network !== null) return belief.network;
  const { values, weights } = (belief as ParticleBelief).cloud;
  const width = model.states.length;
  const listed = new Map<string, { state: number[]; weight: number }>();
  weights.forEach((weight, particle) => {
    const state = [...values.subarray(particle * width, (particle + 1) * width)];
    lookUpOrMake(listed, state.join(), () => ({ state, weight: 0 })).weight += weight;
  });
  return initialNetwork(model, belief.visible, {
    variables: [...model.states.keys()],
    states: [...listed.values()].map(({ state }) => state),
    probabilities: [...listed.values()].map(({ weight }) => weight),
  });
}

function lookahead(solved: SolvedModel, epoch: Epoch, network: Network, action: number, effort: Effort): number {
  const { actions, discount } = solved.model;
  let later = 0;
  for (const { percept, probability } of isLast(epoch) ? [] : possiblePercepts(network, actions[action])) {
    network.workspace.work += NODE_WORK;
    effort.check();
    const next = projectedBelief(network).updated(actions[action], percept);
    later += probability * bestAvailable(solved, epochAfter(solved, epoch, next.visible), next).value;
  }
  return expectedReward(network, actions[action]) + discount * later;
}

function tableAt(solved: SolvedModel, step: Step): ActionTable {
  const { model, valueFunction } = solved;
  const { agent, exact } = step;
  const actions = availableActions(model, step);
  const rowsBy = (valuesAt: (belief: Belief) => (number | null)[]): ActionRow[] => {
    const [approximate, truth] = [valuesAt(agent.belief), exact && valuesAt(exact.belief)];
    const rank = (row: ActionRow): number => row.exact ?? row.approximate ?? -Number.MAX_VALUE;
    return actions
      .map((action, at) => ({ action, exact: truth && truth[at], approximate: approximate[at] }))
      .sort((a, b) => rank(b) - rank(a));
  };
  const effort = effortOf(model, LOOKAHEAD_WORK, NO_DEADLINE);
  const byLookahead = (belief: Belief): number[] => {
    const network = networkOf(model, belief);
    return actions.map((action) => lookahead(solved, agent, network, action, effort));
  };
  const byVectors = (belief: Belief): (number | null)[] => {
    const values = actionValues(solved, agent, belief);
    return actions.map((action) => values.get(action)?.value ?? null);
  };
  const rows = isFactored(solved) ? null : unlessTooLarge(() => rowsBy(byLookahead));
  if (rows === null) return { rows: rowsBy(byVectors), method: 'vectors', isEstimate: true };
  const { least, most } = valueRange(setAt(solved, agent));
  const isConverged = (valueFunction.convergence?.residualTerm ?? 0) <= NEGLIGIBLE_SHARE * Math.max(-least, most);
  return { rows, method: 'lookahead', isEstimate: valueFunction.origin !== 'exact' || !isConverged };
}

const tables = new WeakMap<Step['agent'], ActionTable>();

export function actionTable(solved: SolvedModel, step: Step): ActionTable {
  return lookUpOrMake(tables, step.agent, () => tableAt(solved, step));
}
