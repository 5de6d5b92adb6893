// The beliefs between which the value function can be drawn. Each is held by block, so no state is ever listed.
import { type Epoch, setAt, type SolvedModel } from '../../agent/epoch.ts';
import { PROJECTED, startBelief } from '../../agent/monitor.ts';
import type { Judgement } from '../../analysis/result.ts';
import { assignmentAt } from '../../evaluate/beliefs/belief-space.ts';
import { emptyAssignment, type Model } from '../../model/model.ts';
import { currentSlot, slotVariable } from '../../model/slot.ts';
import type { SparseBelief } from '../../model/sparse-belief.ts';
import { pathFinder, type Test } from '../../model/table-paths.ts';
import { type Assignment, lookUp } from '../../model/table.ts';
import { columnsIn, hasTerms, type Stage, type TermSet, type ValueFunction } from '../../model/value-function.ts';
import { maximum, sumAt } from '../../model/vector-math.ts';
import type { Belief } from '../../monitor/belief.ts';
import { possibleStarts } from '../../monitor/inference/initial-network.ts';
import { orderOfStart } from '../../monitor/simulator.ts';
import { conditionText } from '../../present/conditions.ts';
import { someOf } from '../../present/lists.ts';
import { unlessTooLarge } from '../../support/errors.ts';
import type { Subject } from './subjects.ts';
import { type End, endAt } from './value-line.ts';

const MAX_CERTAINTIES = 1000;
const CONDITIONS_LISTED = 16;

type Where = Pick<Epoch, 'stage' | 'set'>;

export interface NamedBelief {
  readonly label: string;
  readonly belief: Belief;
}

/** The first stage, and its set, with the most actions to choose from. */
export function tellingSet({ stages }: ValueFunction): Where {
  let best = { stage: 0, set: 0, actions: 0 };
  for (const [stage, { sets }] of [...stages.entries()].reverse()) {
    sets.forEach(({ vectors }, set) => {
      const actions = new Set(vectors.map(({ action }) => action)).size;
      if (actions > best.actions) best = { stage, set, actions };
    });
  }
  return { stage: best.stage, set: best.set };
}

/** Uniform over the hidden variables, with the visible ones as given. */
export function uniformBelief(model: Model, visible: Assignment): SparseBelief {
  const variables = [...model.states.keys()].filter((variable) => model.states[variable].visible);
  return { variables, states: [variables.map((variable) => visible[currentSlot(variable)])], probabilities: [1] };
}

/** Each variable at its likeliest initial value, given those before it. */
function likeliestStart(model: Model): Int32Array {
  const state = emptyAssignment(model);
  for (const variable of orderOfStart(model)) {
    const { values, probabilities } = lookUp(model.initial[variable], state);
    state[currentSlot(variable)] = values[probabilities.indexOf(maximum(probabilities))];
  }
  return state;
}

/** Visible values that lead to the set, and are otherwise those of the likeliest start. So are the hidden ones. */
export function visibleIn(model: Model, { setOf }: Stage, set: number): Int32Array {
  const visible = likeliestStart(model);
  for (const { slot, value } of pathFinder(setOf)(setOf.leaves.indexOf(set))) visible[slot] = value;
  return visible;
}

/** The belief that shows why a scheme loses, before and after its approximation. */
function switchBeliefs(
  solved: SolvedModel,
  label: string,
  { example, vectors }: Judgement,
  where: Where,
): NamedBelief[] {
  if (example === null || example === 'none' || example.stage !== where.stage || example.set !== where.set) return [];
  const visible = assignmentAt(solved.model, example.belief.variables, example.belief.states[0]);
  const belief = startBelief(solved.model, PROJECTED, { visible, initial: example.belief });
  const { approximation } = vectors[where.stage][where.set][example.intended];
  return [
    { label: `${label}: a belief that loses`, belief },
    { label: `${label}: that belief, approximated`, belief: belief.simplified(approximation, setAt(solved, where)) },
  ];
}

/** Beliefs that mean something in this set: the initial one, the uniform one, those that lose, and `others`. */
export function namedEnds(
  solved: SolvedModel,
  where: Where,
  subjects: readonly Subject[],
  others: readonly NamedBelief[],
): End[] {
  const { model, valueFunction } = solved;
  const stage = valueFunction.stages[where.stage];
  const set = setAt(solved, where);
  const start = unlessTooLarge(() => possibleStarts(model))?.find(
    ({ percept }) => lookUp(stage.setOf, percept) === where.set,
  );
  const visible = visibleIn(model, stage, where.set);
  const uniform = startBelief(model, PROJECTED, { visible, initial: uniformBelief(model, visible) });
  const beliefs = [
    ...(start
      ? [{ label: 'The initial belief', belief: startBelief(model, PROJECTED, { visible: start.percept }) }]
      : []),
    { label: 'The uniform belief', belief: uniform },
    ...subjects.flatMap(({ label, judgement }) => switchBeliefs(solved, label, judgement, where)),
    ...others,
  ];
  return beliefs.flatMap(({ label, belief }) => {
    const blocks = unlessTooLarge(() => belief.byColumn(set));
    return blocks === null ? [] : endAt(label, label, set, blocks);
  });
}

/** One belief for each block, or for an even spread of them: that of an agent that is certain to be in it. */
export function certainEnds(solved: SolvedModel, where: Where): End[] {
  const set = setAt(solved, where);
  if (hasTerms(set)) return termEnds(solved, where, set);
  const { partition, vectors } = set;
  const pathTo = pathFinder(partition);
  const stride = Math.ceil(partition.leaves.length / MAX_CERTAINTIES);
  return partition.leaves.flatMap((block, leaf) => {
    if (leaf % stride !== 0) return [];
    const path = pathTo(leaf).sort((a, b) => a.slot - b.slot);
    const conditions = path.map(({ slot, value }) => conditionText(solved.model.states[slotVariable(slot)], value));
    let values: number[] | undefined;
    return {
      key: `block ${leaf}`,
      label: someOf(conditions, CONDITIONS_LISTED) || 'any state',
      values: () => (values ??= vectors.map((vector) => vector.values[block])),
    };
  });
}

/** The likeliest start, and for each term the state that differs from it just enough to lie in one of its cases. */
function termEnds({ model, valueFunction }: SolvedModel, where: Where, set: TermSet): End[] {
  const start = visibleIn(model, valueFunction.stages[where.stage], where.set);
  const isNews = ({ slot, value }: Test): boolean => !model.states[slotVariable(slot)].visible && start[slot] !== value;
  const changes = new Map<string, Test[]>([['', []]]);
  for (const term of set.terms) {
    for (const leaf of term.leaves.keys()) {
      const tests = pathFinder(term)(leaf).filter(isNews);
      const conditions = tests.map(({ slot, value }) => conditionText(model.states[slotVariable(slot)], value));
      if (changes.size < MAX_CERTAINTIES) changes.set(conditions.join(', '), tests);
    }
  }
  return [...changes].map(([conditions, tests]) => {
    let values: number[] | undefined;
    const valuesThere = (): number[] => {
      const state = start.slice();
      for (const { slot, value } of tests) state[slot] = value;
      const columns = columnsIn(set, state);
      return set.vectors.map((vector) => sumAt(vector.values, columns));
    };
    return {
      key: `state ${conditions}`,
      label: conditions === '' ? 'the likeliest first state' : `${conditions}, and otherwise the likeliest first state`,
      values: () => (values ??= valuesThere()),
    };
  });
}
