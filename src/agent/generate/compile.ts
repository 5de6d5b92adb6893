// A policy as the tables of format.ts. An interpreter then decides as src/agent/decision.ts does.

import type { Approximation } from '../../model/approximation.ts';
import { type Action, emptyAssignment, isAllowed, type Model, visibleVariables } from '../../model/model.ts';
import { tieTolerance } from '../../model/precision.ts';
import { nextSlot, type Slot } from '../../model/slot.ts';
import type { Table } from '../../model/table.ts';
import { type Policy, type Stage, termsOf, type VectorSet } from '../../model/value-function.ts';
import { perceivedSlots } from '../../monitor/percept.ts';
import { treeVariables } from '../../schemes/density-tree.ts';
import { FpomdpError } from '../../support/errors.ts';
import { LIMITS } from '../../support/limits.ts';
import { lookUpOrMake, oncePer } from '../../support/memo.ts';
import { epochAt, isConfined, isFactored } from '../epoch.ts';
import { requireRunnable } from '../runnable.ts';
import { type CompiledAgent, type Lookup, OUTCOME, REGISTER } from './format.ts';
import { localMonitor } from './local-monitor.ts';
import { networkMonitor } from './network-monitor.ts';
import { type Scheme, schemeOf, type Terms } from './questions.ts';
import { type Passage, routesOf, type SetOutline, type StageOutline } from './routes.ts';
import { type Case, constant, registersInStep, registersOnArrival, Tables } from './tables.ts';

/** Throws FpomdpError with the reason if the policy cannot be compiled. */
export function compileAgent(policy: Policy): CompiledAgent {
  const { model, valueFunction } = policy;
  if (isFactored(policy)) requireRunnable(policy);
  const tables = new Tables();
  const stages = valueFunction.stages.slice(0, epochAt(policy, model.horizon, emptyAssignment(model)).stage + 1);
  const { outlines, schemes, terms } = outlinesOf(policy, stages);
  const allValues = model.states.reduce((sum, { values }) => sum + values.length, 0);
  const belief = terms.reduce((most, { columns }) => Math.max(most, columns + 1), allValues);
  const monitor = isFactored(policy)
    ? localMonitor(tables, model, schemes[0], terms, belief)
    : networkMonitor(tables, {
        model,
        schemes,
        terms,
        routes: routesOf(outlines.at(-1)!, passagesOf(model, stages, outlines)),
        belief,
      });

  const allowed = oncePer((action: Action) => availability(tables, action));
  const setOf = stages.map(({ setOf, sets }, stage): Case => {
    const records = sets.map((_, set) => setRecord(tables, policy, { stage, set }, outlines[stage][set], allowed));
    return [stage + 1, tables.lookup(setOf, registersOnArrival, (set) => constant(records[set]))];
  });
  const constants = {
    ...monitor,
    HORIZON: model.horizon ?? 0,
    SET_OF: model.horizon === null ? setOf.at(-1)![1] : tables.branch(REGISTER.STAGES_TO_GO, setOf),
    NEEDS: neededVariables(tables, model),
    INTENDS: Number(!isFactored(policy)),
    CONFINED: Number(isConfined(policy)),
    MOST_VECTORS: outlines.flat().reduce((most, { vectors }) => Math.max(most, vectors.length), 0),
    REGISTER_COUNT: REGISTER.VALUES + 2 * model.states.length + model.observations.length,
  };
  return { code: tables.code, numbers: tables.numbers, constants };
}

/** Numbers the distinct schemes and terms. */
function outlinesOf(
  policy: Policy,
  stages: readonly Stage[],
): { outlines: StageOutline[]; schemes: Scheme[]; terms: Terms[] } {
  const { model, plans } = policy;
  const [schemes, terms]: [Scheme[], Terms[]] = [[], []];
  const numbers = new Map<unknown, number>();
  const schemeNumber = oncePer((approximation: Approximation) => {
    refuseVisibleSplits(model, approximation);
    const scheme = schemeOf(model, approximation);
    return lookUpOrMake(numbers, scheme.approximator, () => schemes.push(scheme) - 1);
  });
  const contents = new Map<string, number>();
  const tableNumber = oncePer((table: Table<number>) =>
    lookUpOrMake(contents, JSON.stringify(table), () => contents.size),
  );
  const termsNumber = (set: VectorSet): number => {
    const key = `${set.blockCount}:${termsOf(set).map(tableNumber).join()}`;
    return lookUpOrMake(numbers, key, () => terms.push({ tables: termsOf(set), columns: set.blockCount }) - 1);
  };
  const outlines = stages.map(({ sets }, stage) =>
    sets.map((vectorSet, set) => ({
      terms: termsNumber(vectorSet),
      vectors: vectorSet.vectors.map(({ action, successors }, vector) => {
        const { approximation } = plans[stage][set][isFactored(policy) ? 0 : vector];
        return { action, successors, scheme: schemeNumber(approximation) };
      }),
    })),
  );
  return { outlines, schemes, terms };
}

function refuseVisibleSplits({ states }: Model, approximation: Approximation): void {
  const split = approximation.kind === 'tree' ? treeVariables(approximation.root) : [];
  const visible = split.find((variable) => states[variable].visible);
  if (visible === undefined) return;
  throw new FpomdpError(
    `No agent can be generated for a density tree that splits on the visible variable ${states[visible].name}.`,
  );
}

function passagesOf({ horizon }: Model, stages: readonly Stage[], outlines: readonly StageOutline[]): Passage[] {
  const passages = outlines.slice(1).map((from, before) => ({ from, to: outlines[before], follows: true }));
  if (horizon !== null && horizon <= stages.length) return passages;
  const last = outlines.at(-1)!;
  return [...passages, { from: last, to: last, follows: stages.at(-1)!.stagesToGo === null }];
}

function setRecord(
  tables: Tables,
  policy: Policy,
  place: { stage: number; set: number },
  outline: SetOutline,
  allowed: (action: Action) => Lookup,
): number {
  const { model, valueFunction, plans } = policy;
  const { stagesToGo, sets } = valueFunction.stages[place.stage];
  const set = sets[place.set];
  const none = constant(OUTCOME.NO_SUCCESSOR);
  const outcomeOf = oncePer((table: Table<number>) => {
    const lookup = tables.lookup(table, registersInStep(model), (outcome) =>
      constant(outcome < 0 ? OUTCOME.IMPOSSIBLE : OUTCOME.FIRST + outcome),
    );
    // A stage that also serves earlier decisions has successors only for its own.
    return stagesToGo === null ? lookup : tables.sparse(REGISTER.STAGES_TO_GO, [[stagesToGo, lookup]], none);
  });
  const vectors = outline.vectors.flatMap(({ action, scheme, successors }, vector) => [
    action,
    allowed(model.actions[action]),
    ...valueFields(tables, set.vectors[vector].values),
    scheme,
    tables.list((!isFactored(policy) && plans[place.stage][place.set][vector].switchSet) || []),
    successors === null ? none : outcomeOf(set.outcomes[action]!),
    tables.list(successors ?? []),
  ]);
  const tolerance = tables.number(tieTolerance(model, set));
  return tables.record([set.vectors.length, set.blockCount, outline.terms, tolerance, ...vectors]);
}

/** Zeros are left out where they are most of a vector. */
function valueFields(tables: Tables, values: Float64Array): [columns: number, values: number] {
  const used = [...values.keys()].filter((column) => values[column] !== 0);
  const columns = 2 * used.length < values.length ? used : [...values.keys()];
  return [tables.list(columns), tables.numberRun(Float64Array.from(columns, (column) => values[column]))];
}

function availability(tables: Tables, action: Action): Lookup {
  const { stages, when } = action;
  const holds = when ? tables.lookup(when, registersOnArrival, (leaf) => constant(Number(leaf))) : constant(1);
  const turns = new Set([0, ...(stages ?? []).flatMap(({ from, to }) => [from, Math.min(to + 1, LIMITS.horizon + 1)])]);
  return tables.byKey(REGISTER.STAGES_TO_GO, turns, (stagesToGo) =>
    isAllowed(action, stagesToGo) ? holds : constant(0),
  );
}

function neededVariables(tables: Tables, model: Model): Lookup {
  const registers = registersInStep(model);
  const listOf = (slots: readonly Slot[]): Lookup =>
    constant(tables.list(slots.map((slot) => registers(slot) - REGISTER.VALUES)));
  const lists = [
    ...model.actions.map((action) => perceivedSlots(model, action)),
    visibleVariables(model).map(nextSlot),
  ];
  return tables.byKey(REGISTER.ACTION, lists.keys(), (action) => listOf(lists[action]));
}
