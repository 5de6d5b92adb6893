// The solver's terms. Each is 1 where a few variables have given values, and 0 elsewhere.

import { type Model, valueCount } from '../../model/model.ts';
import { currentSlot } from '../../model/slot.ts';
import type { Table, TableNode } from '../../model/table.ts';
import { knownVariables, parentsOf } from '../../schemes/known-variables.ts';
import { relevanceOf } from '../../schemes/relevance.ts';
import { TUNING } from './tuning.ts';

export interface Literal {
  readonly variable: number;
  readonly value: number;
}

/** Literals of different variables. */
export type Conjunction = readonly Literal[];

/** By state variable: whether a decision can depend on it. */
export function decisiveVariables(model: Model): boolean[] {
  const needed = new Set(relevanceOf(model).needed);
  return knownVariables(model).map((known, variable) => known || needed.has(variable));
}

export interface Terms {
  readonly terms: readonly Conjunction[];
  /** The first terms, which are few and often above 0 together. */
  readonly leadingCount: number;
}

/** A table whose parents have more joint values than this gets no terms of its own. */
const MOST_JOINT_VALUES = 12;

export function termsFor(model: Model): Terms {
  const literals = literalsOf(model);
  const rewards = model.actions.flatMap((action) => action.rewards);
  const withTransitions = jointTerms(model, literals, [
    ...rewards,
    ...model.actions.flatMap(({ transitions }) => transitions),
  ]);
  const joint = withTransitions.length > 0 ? withTransitions : jointTerms(model, literals, rewards);
  const leading = [...literals.map((literal) => [literal]), ...joint];
  return { terms: [...leading, ...contextTerms(model, literals)], leadingCount: leading.length };
}

/** A Boolean gets only the value that is less likely at first, so that most literals are 0 and cost nothing. */
function literalsOf(model: Model): Literal[] {
  return decisiveVariables(model).flatMap((isDecisive, variable) => {
    const { values } = model.states[variable];
    if (!isDecisive || values.length === 1) return [];
    if (values.length > 2) return values.map((_, value) => ({ variable, value }));
    const [first] = model.initial[variable].leaves;
    return { variable, value: (first.probabilities[first.values.indexOf(1)] ?? 0) > 0.5 ? 0 : 1 };
  });
}

/** With these, each small table over several variables in doubt is itself a sum of terms. None if they are too many. */
function jointTerms(
  model: Model,
  literals: readonly Literal[],
  tables: readonly (Table<unknown> | null)[],
): Conjunction[] {
  const known = knownVariables(model);
  const terms = new Map<string, Conjunction>();
  for (const table of new Set(tables)) {
    const scope = table === null ? [] : parentsOf(table).toSorted((a, b) => a - b);
    if (scope.filter((variable) => !known[variable]).length < 2 || valueCount(model, scope) > MOST_JOINT_VALUES)
      continue;
    const subsets = scope.reduce<Conjunction[]>(
      (shorter, variable) => [
        ...shorter,
        ...literals.flatMap((literal) =>
          literal.variable === variable ? shorter.map((term) => [...term, literal]) : [],
        ),
      ],
      [[]],
    );
    for (const term of subsets) if (term.length > 1) terms.set(JSON.stringify(term), term);
  }
  return terms.size <= Math.max(TUNING.fewJointTerms, TUNING.jointTermsPerLiteral * literals.length)
    ? [...terms.values()]
    : [];
}

/**
 * Each joint value of the visible variables, alone and with each hidden literal, since what a hidden variable is worth
 * often depends on where the agent is. None if they are too many.
 */
function contextTerms(model: Model, literals: readonly Literal[]): Conjunction[] {
  const visible = [...model.states.keys()].filter((variable) => model.states[variable].visible);
  const hidden = literals.filter(({ variable }) => !model.states[variable].visible);
  if (visible.length === 0 || valueCount(model, visible) * (1 + hidden.length) > TUNING.mostContextTerms) return [];
  const contexts = visible.reduce<Conjunction[]>(
    (shorter, variable) =>
      shorter.flatMap((context) => model.states[variable].values.map((_, value) => [...context, { variable, value }])),
    [[]],
  );
  return contexts.flatMap((context) => [
    ...(visible.length > 1 ? [context] : []),
    ...hidden.map((literal) => [...context, literal]),
  ]);
}

export function indicatorOf(model: Model, term: Conjunction, where: number, elsewhere: number): Table<number> {
  const nodes = term.toReversed().map(({ variable, value }, at): TableNode => {
    const children = model.states[variable].values.map((_, other) => (other !== value ? ~1 : at - 1));
    return { slot: currentSlot(variable), children };
  });
  return { root: nodes.length - 1, nodes, leaves: term.length === 0 ? [where] : [where, elsewhere] };
}
