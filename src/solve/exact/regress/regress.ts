// Decision-theoretic regression (Boutilier and Poole 1996): from the next stage's blocks to this stage's, and the
// dynamics between them. Where every variable matters in every combination, the blocks are the states, and as many.

import { type Layout, layoutVariables } from '../../../model/layout.ts';
import { isAllowed, jointSize, type Model } from '../../../model/model.ts';
import type { Table } from '../../../model/table.ts';
import { variableOrder } from '../../../model/variable-order.ts';
import type { Deadline } from '../../../support/deadline.ts';
import { FpomdpError, TooLargeError } from '../../../support/errors.ts';
import { countText } from '../../../support/words.ts';
import type { StageDynamics } from '../dynamics.ts';
import { lookUpOrMake } from '../../../support/memo.ts';
import { regressByDiagram } from './by-diagram.ts';
import { regressByGrid } from './by-grid.ts';
import type { DraftStage, Regression } from './draft.ts';
import { expectedRewardTerms } from './expected-reward.ts';
import { mergeDraft } from './merge.ts';
import { actionScope } from './scope.ts';
import { BYTES_PER_ENTRY } from '../../sparse-matrix.ts';

/** Diagrams get this many steps for each entry that the grid would fill, so a failed attempt costs little. */
const DIAGRAM_STEPS_PER_GRID_ENTRY = 0.01;
/** With fewer steps than this, an attempt is not worth starting. */
const LEAST_DIAGRAM_STEPS = 500;
const BYTES_PER_DIAGRAM_STEP = 100;

export interface RegressionOptions {
  /** Left out, diagrams are used where they are much cheaper than listing states. */
  readonly representation?: 'diagram' | 'grid';
  readonly maxBytes: number;
  readonly deadline: Deadline;
}

/** `learns` may be false if no later stage has a choice to make. */
export type Regressor = (stagesToGo: number | null, next: Layout | null, learns: boolean) => StageDynamics;

/** Once the partition stops changing, stages with the same actions get the same dynamics, at no cost. */
export function regressorFor(model: Model, options: RegressionOptions): Regressor {
  const rewards = new Map<number, Table<number>[]>();
  const rewardsOf = (action: number): Table<number>[] =>
    lookUpOrMake(rewards, action, () => expectedRewardTerms(model, model.actions[action], options.deadline));
  let last: { key: string; next: Layout | null; dynamics: StageDynamics } | undefined;

  return (stagesToGo, next, learns) => {
    const actions = [...model.actions.keys()].filter((action) => isAllowed(model.actions[action], stagesToGo));
    const when = stagesToGo === null ? 'on an infinite horizon' : `with ${stagesToGo} to go`;
    if (actions.length === 0) throw new FpomdpError(`No action is allowed ${when}.`);
    const key = `${learns} ${actions.join()}`;
    if (last?.key === key && isSameLayout(last.next, next)) {
      last.next = next;
      return last.dynamics;
    }
    const lookahead = { variables: next === null ? [] : layoutVariables(next), learns: learns && next !== null };
    const scopes = actions.map((action) => actionScope(model, action, rewardsOf(action), lookahead));
    const regression = { model, next, scopes, maxBytes: options.maxBytes, deadline: options.deadline };
    const { setOf, sets } = draftStage(regression, options.representation);
    if (sets.some((set) => set.actions.length === 0)) {
      throw new FpomdpError(`For some values of the visible variables, no action is allowed ${when}.`);
    }
    last = { key, next, dynamics: { setOf, sets: sets.map((set) => mergeDraft(regression, set)) } };
    return last.dynamics;
  };
}

/** Refines the partition until it is its own next stage. */
export function stationaryDynamics(regress: Regressor): StageDynamics {
  let next = regress(null, null, true);
  for (;;) {
    const dynamics = regress(null, next, true);
    if (isSameLayout(dynamics, next)) return dynamics;
    next = dynamics;
  }
}

export function isSameLayout(a: Layout | null, b: Layout | null): boolean {
  const shape = (layout: Layout | null): string =>
    JSON.stringify([layout?.setOf, layout?.sets.map((set) => set.partition)]);
  const counts = (layout: Layout | null): string | undefined => layout?.sets.map((set) => set.blockCount).join();
  return a === b || (counts(a) === counts(b) && shape(a) === shape(b));
}

function draftStage(regression: Regression, representation: RegressionOptions['representation']): DraftStage {
  const { model, scopes, maxBytes } = regression;
  const read = new Set(scopes.flatMap((scope) => scope.read));
  const variables = variableOrder(model).filter((variable) => read.has(variable));
  const states = jointSize(variables.map((variable) => model.states[variable]));
  const entries = states * scopes.reduce((sum, scope) => sum + 1 + 2 * scope.moved.length, 0);
  const trialSteps = entries * DIAGRAM_STEPS_PER_GRID_ENTRY;
  const allSteps = maxBytes / BYTES_PER_DIAGRAM_STEP;

  const attempts: (() => DraftStage)[] = [];
  if (representation !== 'diagram' && states * scopes.length * 8 * BYTES_PER_ENTRY <= maxBytes) {
    const isWorthTrying = representation === undefined && trialSteps >= LEAST_DIAGRAM_STEPS;
    if (isWorthTrying) attempts.push(() => regressByDiagram(regression, Math.min(trialSteps, allSteps)));
    attempts.push(() => regressByGrid(regression, variables));
  }
  if (representation !== 'grid') attempts.push(() => regressByDiagram(regression, allSteps));

  let cause = 'they are too many to list';
  for (const attempt of attempts) {
    try {
      return attempt();
    } catch (error) {
      if (!(error instanceof TooLargeError)) throw error;
      cause = error.message;
    }
  }
  throw new TooLargeError(
    `it depends on ${variables.length} variables with ${countText(states)} joint values, and ${cause}`,
  );
}
