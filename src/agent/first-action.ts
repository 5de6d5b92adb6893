// The action that a value function takes at the model's initial belief.

import { tieTolerance } from '../model/precision.ts';
import type { Assignment } from '../model/table.ts';
import { visibleKey } from '../monitor/percept.ts';
import { drawStart } from '../monitor/simulator.ts';
import { projectionOf } from '../schemes/marginals.ts';
import { lookUpOrMake } from '../support/memo.ts';
import { seededRandom } from '../support/random.ts';
import { availableVectors } from './available.ts';
import { epochAt, isFactored, setAt, type SolvedModel } from './epoch.ts';
import { PROJECTED, startBelief } from './monitor.ts';
import { contenders } from './vector-tree.ts';

/** The visible variables can start in too many ways to list, so their values are drawn. */
const STARTS_DRAWN = 100;

/** Those that tie, in the order of their declarations. */
function actionsAt(solved: SolvedModel, visible: Assignment): number[] {
  const { model, valueFunction } = solved;
  const set = setAt(solved, epochAt(solved, model.horizon, visible));
  const start = startBelief(model, PROJECTED, { visible });
  // A factored agent projects first. Its own monitor would do the same, but only after compiling an update.
  const belief = isFactored(solved) ? start.simplified(projectionOf(valueFunction.scheme!), set) : start;
  const available = availableVectors(model, set, model.horizon, visible);
  const { vectors } = contenders(set, belief.byColumn(set), tieTolerance(model, set), available);
  return [...new Set(vectors.map((vector) => set.vectors[vector].action))].sort((a, b) => a - b);
}

interface Openings {
  /** Each holds the best actions at some start, the commonest first. There are several only where the visible variables decide. */
  readonly choices: readonly (readonly number[])[];
  /** The visible variables start in more than one way, so a rare one may have been missed. */
  readonly isSampled: boolean;
}

export function openingsOf(solved: SolvedModel): Openings {
  const { model } = solved;
  const random = seededRandom(0);
  const actionsByStart = new Map<string, number[]>();
  const tallies = new Map<string, { actions: number[]; count: number }>();
  for (let drawn = 0; drawn < STARTS_DRAWN; drawn++) {
    const start = drawStart(model, random);
    const actions = lookUpOrMake(actionsByStart, visibleKey(model, start), () => actionsAt(solved, start));
    lookUpOrMake(tallies, actions.join(), () => ({ actions, count: 0 })).count++;
  }
  const choices = [...tallies.values()].sort((a, b) => b.count - a.count).map(({ actions }) => actions);
  return { choices, isSampled: actionsByStart.size > 1 };
}

/** A tie goes to the action that is declared first, or the order of vectors would show as a change between models. */
export function firstActions(solved: SolvedModel): string[] {
  return [...new Set(openingsOf(solved).choices.map(([action]) => solved.model.actions[action].name))];
}
