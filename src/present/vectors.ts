// What the tables of α-vectors share: their rows, their cells, and the sentences that explain them.

import { isFactored, setAt, type SolvedModel } from '../agent/epoch.ts';
import type { Judgement } from '../analysis/result.ts';
import type { VectorBound } from '../bounds/vector-bound.ts';
import type { Model } from '../model/model.ts';
import { mapVectors, type ValueFunction } from '../model/value-function.ts';
import { capitalized, counted } from '../support/words.ts';
import { formulaOf } from './formula.ts';
import { stepBoundName } from './judgement.ts';
import { sentences } from './lists.ts';
import { signOf, valueNoun } from './solution.ts';
import { byImportance, type Usage, usageOf } from './usage.ts';

const SWITCHES_LISTED = 2;

/** Indices into a value function. */
export interface VectorRef {
  readonly stage: number;
  readonly set: number;
  readonly index: number;
}

export interface VectorRow extends VectorRef {
  readonly action: number;
  readonly judged: VectorBound | undefined;
  readonly usage: Usage | undefined;
}

/** Those that matter most from the model's start first, and otherwise from the first decision down. */
export function vectorRows(valueFunction: ValueFunction, judgement: Judgement | null | undefined): VectorRow[] {
  return mapVectors(valueFunction, ({ action }, stage, set, index) => ({
    stage,
    set,
    index,
    action,
    judged: judgement?.vectors[stage][set][index],
    usage: usageOf(judgement)?.[stage][set][index],
  }))
    .reverse()
    .flat(2)
    .sort((a, b) => byImportance(a.usage, b.usage));
}

/** As costs, in a model that states costs. */
export function vectorText(solved: SolvedModel, ref: VectorRef, maxLength: number): string {
  const set = setAt(solved, ref);
  const text = formulaOf(solved.model, set, set.vectors[ref.index].values, maxLength, signOf(solved.model));
  return Number.isNaN(Number(text)) ? text : `${text} in every state`;
}

/** The heading over a vector's figures. */
export function vectorTitle(solved: SolvedModel): string {
  const noun = valueNoun(solved.model);
  return isFactored(solved) ? `Estimated ${noun}` : capitalized(noun);
}

export function switchSetText({ index, judged }: VectorRow): string {
  const members = judged?.switchSet;
  if (!members) return 'not analysed';
  if (members.length === 1) return 'itself only';
  if (members.length > SWITCHES_LISTED + 1) return counted(members.length, 'vector');
  return ['itself', ...members.filter((other) => other !== index).map((other) => `#${other}`)].join(', ');
}

export function vectorMeaning(model: Model): string {
  return `A vector is a plan that begins with one action, and gives the plan's ${valueNoun(model)} in each state.`;
}

/** How to read these formulas, as far as they need it. */
export function formulaKey(solved: SolvedModel, formulas: readonly string[]): string {
  return sentences(
    formulas.some((formula) => /·| [+-] /.test(formula)) &&
      'In a formula, a variable or a condition in brackets counts as 1 if it is true, and as 0 if not.',
    isFactored(solved) && LEARNT_FIGURES,
  );
}

const LEARNT_FIGURES = 'These figures were learnt to rank the actions, and can be far from what the policy gets.';

/** It goes with B wherever the vectors are sums of terms. */
export const ONE_DECISION_ONLY =
  'Switch sets and step estimates cover one decision. A correlation that matters only for learning from later ' +
  'observations shows in the measured loss alone.';

/** It goes with a B above 0, which would otherwise seem at odds with the total. */
export function stepBoundKey({ valueFunction }: SolvedModel): string {
  const name = stepBoundName(valueFunction).toLowerCase();
  return `The ${name} supposes that a switch happens where it would hurt most, so it can be far above any real loss.`;
}
