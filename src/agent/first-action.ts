// The action that a value function takes at the model's initial belief.

import { availableVectors } from './available.ts';
import { tieTolerance } from './choice.ts';
import { firstDecision } from './decision.ts';
import { epochAt, isFactored, setAt, type SolvedModel } from './epoch.ts';
import { agentBelief, PROJECTED } from './monitor.ts';
import { policyWithScheme } from './one-scheme.ts';
import { contenders } from './vector-tree.ts';
import type { Assignment } from '../model/table.ts';
import { visibleKey } from '../monitor/percept.ts';
import { drawStart } from '../monitor/simulator.ts';
import { lookUpOrMake } from '../support/memo.ts';
import { seededRandom } from '../support/random.ts';

/** The visible variables can start in too many ways to list, so their values are drawn. */
const STARTS_DRAWN = 100;

/** A tie goes to the action that is declared first, or the order of vectors would show as a change in a sweep. */
function actionAt(solved: SolvedModel, visible: Assignment): number {
  const { model, valueFunction } = solved;
  const belief = agentBelief(solved, PROJECTED, { visible });
  if (isFactored(solved)) return firstDecision(policyWithScheme(solved, valueFunction.scheme!), belief).action;
  const set = setAt(solved, epochAt(solved, model.horizon, visible));
  const available = availableVectors(model, set, model.horizon, visible);
  const { vectors } = contenders(set, belief.byColumn(set), tieTolerance(model, set), available);
  return vectors.reduce((first, vector) => Math.min(first, set.vectors[vector].action), Infinity);
}

/** The commonest comes first. There are several only where the visible variables decide. */
export function firstActions(solved: SolvedModel): string[] {
  const { model } = solved;
  const random = seededRandom(0);
  const actionByStart = new Map<string, number>();
  const counts = new Map<number, number>();
  for (let drawn = 0; drawn < STARTS_DRAWN; drawn++) {
    const start = drawStart(model, random);
    const action = lookUpOrMake(actionByStart, visibleKey(model, start), () => actionAt(solved, start));
    counts.set(action, (counts.get(action) ?? 0) + 1);
  }
  return [...counts].sort(([, a], [, b]) => b - a).map(([action]) => model.actions[action].name);
}
