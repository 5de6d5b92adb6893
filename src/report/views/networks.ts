// An action's two-slice network, with the correlations that an agent keeps before and after it.
import type { Judgement } from '../../analysis/result.ts';
import { type Approximation, keptMarginals, type Marginal } from '../../model/approximation.ts';
import { layoutVariables } from '../../model/layout.ts';
import { type Action, type Conditional, isAllowed, type Model } from '../../model/model.ts';
import { variablesRead } from '../../model/network.ts';
import { currentSlot, nextSlot, observationSlot, type Slot, slotKind, slotVariable } from '../../model/slot.ts';
import { slotsOf } from '../../model/table.ts';
import type { ValueFunction, VectorPlan } from '../../model/value-function.ts';
import { familyText } from '../../present/families.ts';
import { correlations, keeps } from '../../schemes/marginals.ts';
import { lookUpOrMake, oncePer } from '../../support/memo.ts';

/** Up to this many variables, all are drawn unasked. */
export const FEW_VARIABLES = 12;
const MAX_VARIABLES = { chosen: FEW_VARIABLES, all: 400 };
const MAX_DROPPED = 2;

/** One action at one stage. The stage is null before there is a value function. */
export interface Occasion {
  readonly stage: number | null;
  readonly action: number;
}

export interface Arc {
  readonly from: Slot;
  readonly to: Slot | 'reward';
  /** The variable only keeps its value. */
  readonly persists: boolean;
}

export interface Correlations {
  /** Those that the most vectors keep come first. */
  readonly kept: readonly Marginal[];
  /** Dropped at this stage, although they can change a decision. */
  readonly dropped: readonly Marginal[];
}

export interface ActionNetwork {
  /** The state variables that are drawn. */
  readonly variables: readonly number[];
  readonly observations: readonly number[];
  readonly arcs: readonly Arc[];
  /** The reward, where it is the same in every state. */
  readonly fixedReward: number | null;
  /** How many vectors take the action at this stage. */
  readonly vectors: number | null;
  /** Null where no projection is known, or where no decision follows. */
  readonly before: Correlations | null;
  readonly after: Correlations | null;
}

/** The members of a family have much the same drawing. */
function oneOfEachFamilyFirst({ actions }: Model): number[] {
  const seen = new Set<string>();
  const isFirst = actions.map(({ name }) => seen.size < seen.add(familyText(name)).size);
  return [...actions.keys()].sort((a, b) => Number(isFirst[b]) - Number(isFirst[a]));
}

/** By variable, the transition that the most actions share. */
const usualTransitions = oncePer(({ states, actions }: Model) =>
  states.map((_, variable) => {
    const counts = new Map<Conditional | null, number>();
    for (const { transitions } of actions)
      counts.set(transitions[variable], 1 + (counts.get(transitions[variable]) ?? 0));
    return [...counts].reduce((best, own) => (own[1] > best[1] ? own : best))[0];
  }),
);

/** The variables that set an action apart: those that it changes in a way of its own, or shows, if they are few. */
function peculiarTo(model: Model, { transitions, sensors }: Action): number[] {
  const changed = [...transitions.keys()].filter(
    (variable) => transitions[variable] !== usualTransitions(model)[variable],
  );
  const shown = [...new Set(sensors.flatMap((sensor) => variablesRead(sensor, 'next')))];
  return [changed, shown].filter(({ length }) => length <= FEW_VARIABLES / 2).flat();
}

/** From the first decision down. Within a stage, the actions that some vector takes come first. */
export function occasionsOf(model: Model, valueFunction: ValueFunction | null): Occasion[] {
  const actions = oneOfEachFamilyFirst(model);
  if (valueFunction === null) return actions.map((action) => ({ stage: null, action }));
  return [...valueFunction.stages.entries()].reverse().flatMap(([stage, { stagesToGo, sets }]) => {
    const taken = new Set(sets.flatMap(({ vectors }) => vectors.map(({ action }) => action)));
    return actions
      .filter((action) => taken.has(action) || isAllowed(model.actions[action], stagesToGo))
      .sort((a, b) => Number(taken.has(b)) - Number(taken.has(a)))
      .map((action) => ({ stage, action }));
  });
}

export function actionNetwork(
  model: Model,
  valueFunction: ValueFunction | null,
  judgement: Judgement | undefined,
  { stage, action }: Occasion,
  extent: keyof typeof MAX_VARIABLES,
): ActionNetwork {
  const { transitions, sensors, rewards } = model.actions[action];
  const isSolved = valueFunction !== null && stage !== null;
  const { vectors, before, after, deciding } = isSolved
    ? decisionsAround(valueFunction, judgement, stage, action)
    : { vectors: null, before: null, after: null, deciding: [] };
  const telling = [...rewards, ...sensors].flatMap((table) => [
    ...variablesRead(table, 'current'),
    ...variablesRead(table, 'next'),
  ]);
  const correlated = [before, after].flatMap((side) => (side === null ? [] : [...side.kept, ...side.dropped].flat()));
  const relevant = [...peculiarTo(model, model.actions[action]), ...correlated, ...deciding, ...telling];
  const isWhole = extent === 'all' || model.states.length <= FEW_VARIABLES || relevant.length === 0;
  const wanted = new Set(isWhole ? [...relevant, ...model.states.keys()] : relevant);
  const drawn = new Set([...wanted].slice(0, MAX_VARIABLES[extent]));
  const variables = [...drawn].sort((a, b) => a - b);

  const rewarded = [...new Set(rewards.flatMap(slotsOf))];
  const isAboutDrawn = (sensor: Conditional | null): boolean => {
    const read = variablesRead(sensor, 'next');
    return sensor !== null && (read.length === 0 || read.some((variable) => drawn.has(variable)));
  };
  const observations = [...sensors.keys()]
    .filter((variable) => isAboutDrawn(sensors[variable]) || rewarded.includes(observationSlot(variable)))
    .slice(0, MAX_VARIABLES[extent]);
  const into = (to: Arc['to'], slots: readonly Slot[]): Arc[] => slots.map((from) => ({ from, to, persists: false }));
  const arcs = [
    ...variables.flatMap((variable) => {
      const [transition, to] = [transitions[variable], nextSlot(variable)];
      return transition === null ? { from: currentSlot(variable), to, persists: true } : into(to, slotsOf(transition));
    }),
    ...observations.flatMap((at) => (sensors[at] === null ? [] : into(observationSlot(at), slotsOf(sensors[at])))),
    ...into('reward', rewarded),
  ].filter(({ from }) =>
    slotKind(from) === 'observation' ? observations.includes(slotVariable(from)) : drawn.has(slotVariable(from)),
  );
  const fixedReward = rewarded.length > 0 ? null : rewards.reduce((sum, { leaves }) => sum + leaves[0], 0);
  return { variables, observations, arcs, fixedReward, vectors, before, after };
}

function decisionsAround(
  { stages }: ValueFunction,
  judgement: Judgement | undefined,
  stage: number,
  action: number,
): Pick<ActionNetwork, 'vectors' | 'before' | 'after'> & { readonly deciding: number[] } {
  const { sets, stagesToGo } = stages[stage];
  const next = stagesToGo === null ? stage : stage - 1;
  const taking = sets.flatMap(({ vectors }, set) =>
    vectors.flatMap(({ action: own, successors }, index) => (own === action ? { set, index, successors } : [])),
  );
  const deciding = [stage, ...(next < 0 ? [] : [next])].flatMap((at) => layoutVariables(stages[at]));
  const counted = { vectors: taking.length, deciding };
  const isProjection = (judgement?.approximation?.kind ?? 'projection') === 'projection';
  if (judgement === undefined || !isProjection || (taking.length === 0 && judgement.approximation === null)) {
    return { ...counted, before: null, after: null };
  }
  const plansAt = (at: number): readonly VectorPlan[] => judgement.vectors[at].flat();
  const own = taking.map(({ set, index }) => judgement.vectors[stage][set][index]);
  const before = correlationsOf(own.length > 0 ? own : plansAt(stage), judgement.dropped[stage]);
  if (next < 0) return { ...counted, before, after: null };
  // Without successors, or with several sets for them to lie in, any vector of the next stage may follow.
  const knowsSuccessors = own.length > 0 && stages[next].sets.length === 1 && taking.every((one) => one.successors);
  const following = knowsSuccessors
    ? taking.flatMap(({ successors }) => [...successors!].flatMap((index) => judgement.vectors[next][0][index] ?? []))
    : plansAt(next);
  return { ...counted, before, after: correlationsOf(following, judgement.dropped[next]) };
}

function correlationsOf(plans: readonly VectorPlan[], dropped: readonly Marginal[] = []): Correlations {
  const users = new Map<Approximation, number>();
  for (const { approximation } of plans) users.set(approximation, 1 + (users.get(approximation) ?? 0));
  const uses = new Map<string, { marginal: Marginal; count: number }>();
  for (const [approximation, count] of users) {
    for (const marginal of keptMarginals(approximation)) {
      lookUpOrMake(uses, marginal.join(), () => ({ marginal, count: 0 })).count += count;
    }
  }
  const countOf = (marginal: Marginal): number => uses.get(marginal.join())!.count;
  const kept = correlations([...uses.values()].map(({ marginal }) => marginal)).sort((a, b) => countOf(b) - countOf(a));
  return { kept, dropped: dropped.filter((marginal) => !keeps(kept, marginal)).slice(0, MAX_DROPPED) };
}
