// The hidden variables whose joint distribution, at each stage, settles all that the agent does from there on.

import type { Marginal } from '../../model/approximation.ts';
import { type Action, hiddenVariables, type Model, valueCount, visibleVariables } from '../../model/model.ts';
import { transitionOrder, variablesRead } from '../../model/network.ts';
import { denseSet, type Policy, type VectorPlan } from '../../model/value-function.ts';
import { isPractical } from '../../schemes/junction-tree.ts';
import { restrictedTo } from '../../schemes/marginals.ts';
import { TooLargeError } from '../../support/errors.ts';
import { OVERHEAD, type Spend } from './work.ts';

/** A belief over the followed variables is listed, at every corner of a box. */
const MAX_STATES = 256;

/** By stage, ascending. Null once no switch can follow. It needs projections, and throws TooLargeError. */
export function followedVariables(
  { model, valueFunction: { stages }, plans }: Policy,
  spend: Spend,
): (number[] | null)[] {
  const hidden = hiddenVariables(model);
  const followed: (number[] | null)[] = [];
  const followedBefore = (stage: number, later: readonly number[] | null): number[] => {
    const { sets } = stages[stage];
    const actions = new Set(sets.flatMap(({ vectors }) => vectors.map(({ action }) => model.actions[action])));
    const read = new Set([
      ...sets.flatMap((set) => variablesRead(denseSet(set).partition, 'current')),
      ...(later === null ? [] : [...actions].flatMap((action) => causesOf(model, action, later))),
    ]);
    const needed = hidden.filter((variable) => read.has(variable));
    checkSize(model, needed);
    return checkSize(model, withLinks(needed, schemesOf(plans[stage].flat(), hidden, spend)));
  };

  if (model.horizon === null) {
    let [earlier, variables] = [[] as number[], followedBefore(0, [])];
    while (variables.length > earlier.length) [earlier, variables] = [variables, followedBefore(0, variables)];
    return [variables];
  }
  for (const stage of stages.keys()) {
    const later = followed.at(-1) ?? null;
    const canSwitch = plans[stage].flat().some(({ switchSet }) => switchSet?.length !== 1);
    followed.push(later === null && !canSwitch ? null : followedBefore(stage, later));
  }
  return followed;
}

/** The next values behind some variables and all that is seen after the action, parents first. */
export function drawnVariables(model: Model, action: Action, wanted: readonly number[]): number[] {
  const sensed = action.sensors.flatMap((sensor) => variablesRead(sensor, 'next'));
  return transitionOrder(action, [...wanted, ...visibleVariables(model), ...sensed]);
}

function causesOf(model: Model, action: Action, wanted: readonly number[]): number[] {
  return drawnVariables(model, action, wanted).flatMap((variable) =>
    action.transitions[variable] === null ? [variable] : variablesRead(action.transitions[variable], 'current'),
  );
}

function schemesOf(plans: readonly VectorPlan[], hidden: readonly number[], spend: Spend): Marginal[][] {
  return [...new Set(plans.map(({ approximation }) => approximation))].map((approximation) => {
    const marginals = approximation.kind === 'projection' ? restrictedTo(approximation.marginals, hidden) : null;
    if (marginals === null || !isPractical(marginals)) throw new TooLargeError('This needs practical schemes.');
    spend((marginals.length + 2) ** 2 * OVERHEAD);
    return marginals;
  });
}

/**
 * Under {A, B} {B, C}, what the agent believes of A and C together passes through B. A variable can be left out only
 * once a single marginal holds it (Graham's reduction).
 */
function withLinks(needed: number[], schemes: readonly Marginal[][]): number[] {
  const linked = new Set(needed);
  for (let scheme of schemes) {
    for (;;) {
      const members = scheme.flat();
      const staying = members.filter((one) => linked.has(one) || members.indexOf(one) !== members.lastIndexOf(one));
      if (staying.length === members.length) break;
      scheme = restrictedTo(scheme, staying);
    }
    for (const variable of scheme.flat()) linked.add(variable);
  }
  const all = [...linked].sort((a, b) => a - b);
  return all.length === needed.length ? needed : withLinks(all, schemes);
}

function checkSize(model: Model, variables: number[]): number[] {
  const states = valueCount(model, variables);
  if (states > MAX_STATES) throw new TooLargeError('Too many variables bear on the decisions.');
  return variables;
}
