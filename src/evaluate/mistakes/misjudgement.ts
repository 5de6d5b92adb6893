// What an agent believed wrongly at a wrong decision, as one event that a person can read.

import type { Decision } from '../../agent/decision.ts';
import { setAt, type SolvedModel } from '../../agent/epoch.ts';
import { influencesOf } from '../../model/influences.ts';
import type { Model } from '../../model/model.ts';
import { variablesRead } from '../../model/network.ts';
import { slotVariable } from '../../model/slot.ts';
import { pathFinder } from '../../model/table-paths.ts';
import { hasTerms, NO_COLUMN, termsOf } from '../../model/value-function.ts';
import { difference, dot, indexOfLeast } from '../../model/vector-math.ts';
import { type Belief, marginalOf } from '../../monitor/belief.ts';

const MAX_CONDITIONS = 3;
/** Two probabilities that differ by less than this share of the larger look equal when printed. */
const LEAST_ERROR_SHARE = 0.02;

type Conditions = readonly { readonly variable: number; readonly value: number }[];

/** An event, with the probability that the agent gave it and the one that it had. */
export interface Misjudgement {
  readonly conditions: Conditions;
  readonly believed: number;
  readonly actual: number;
}

/** The event whose probability did most to hide that `best` was better. Null if no short one is clearly wrong. */
export function misjudgementAt(
  solved: SolvedModel,
  decision: Decision,
  best: number,
  truth: Belief,
): Misjudgement | null {
  const { model } = solved;
  const set = setAt(solved, decision);
  const [believed, actual] = [decision.belief, truth].map((belief) => belief.byColumn(set).slice());
  const lead = difference(set.vectors[best].values, set.vectors[decision.executed].values);
  // The blocks of a partition exclude each other, so only a block's lead beyond the mean counts.
  const mean = hasTerms(set) ? 0 : dot(lead, actual);
  const { lasting } = influencesOf(model);
  // A learnt vector may give weight to a variable that no reward and no later step reads. That explains nothing.
  const mayBeBlamed = (variable: number): boolean => !model.states[variable].visible && lasting.has(variable);
  const terms = termsOf(set).filter((term) => variablesRead(term, 'current').some(mayBeBlamed));
  const columns = terms.flatMap((term) =>
    term.leaves.flatMap((column) => (column === NO_COLUMN ? [] : { term, column })),
  );
  if (columns.length === 0) return null;
  const { term, column } =
    columns[indexOfLeast(columns.map(({ column: at }) => (lead[at] - mean) * (believed[at] - actual[at])))];
  const path = pathFinder(term)(term.leaves.indexOf(column))
    .map(({ slot, value }) => ({ variable: slotVariable(slot), value }))
    .filter(({ variable }) => mayBeBlamed(variable));

  const weighed = (conditions: Conditions): Misjudgement => ({
    conditions,
    believed: probabilityOf(model, decision.belief, conditions),
    actual: probabilityOf(model, truth, conditions),
  });
  const errorOf = (event: Misjudgement): number => Math.abs(event.believed - event.actual);
  const isClear = (event: Misjudgement): boolean =>
    errorOf(event) > LEAST_ERROR_SHARE * Math.max(event.believed, event.actual);
  const whole = path.length > 0 && path.length <= MAX_CONDITIONS ? weighed(path) : null;
  if (whole !== null && isClear(whole)) return whole;
  const singles = variablesRead(term, 'current')
    .filter(mayBeBlamed)
    .flatMap((variable) => model.states[variable].values.map((_, value) => weighed([{ variable, value }])));
  // The two values of a Boolean are equally wrong, and `true` reads better.
  return (
    singles
      .filter(isClear)
      .reverse()
      .sort((a, b) => Math.fround(errorOf(b)) - Math.fround(errorOf(a)))[0] ?? null
  );
}

function probabilityOf(model: Model, belief: Belief, conditions: Conditions): number {
  const cell = conditions.reduce((at, { variable, value }) => at * model.states[variable].values.length + value, 0);
  const variables = conditions.map(({ variable }) => variable);
  return marginalOf(model, belief, variables)[cell];
}
