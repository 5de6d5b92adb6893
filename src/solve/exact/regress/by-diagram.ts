// Regresses the next stage's partition through each action's network with decision diagrams (Boutilier and Poole
// 1996; Hansen and Feng 2000). Two states share a block when every action gives them the same reward and the same
// distribution over signals and next blocks. The cost follows the number of blocks, so it loses to the grid where
// nearly every state is a block.

import { type Diagram, DiagramStore } from '../../../model/diagram-store.ts';
import { expectAfterAction } from '../../../model/expectation.ts';
import { type Arrival, arrivalDiagram } from '../../../model/layout.ts';
import { type Mixtures, mixturesIn } from '../../../model/mixtures.ts';
import { emptyAssignment, slotSize } from '../../../model/model.ts';
import { nextSlot, observationSlot, type Slot, slotVariable } from '../../../model/slot.ts';
import { numbered, pathFinder, rebuiltTable, type Test } from '../../../model/table-paths.ts';
import { constantTable, lookUp, type Table } from '../../../model/table.ts';
import { slotOrder } from '../../../model/variable-order.ts';
import {
  type DraftAction,
  type DraftSignal,
  type DraftStage,
  meetsCondition,
  type Regression,
  signalFor,
} from './draft.ts';
import type { ActionScope } from './scope.ts';
import { MatrixBuilder } from '../../sparse-matrix.ts';

interface RegressedAction {
  readonly action: number;
  readonly reward: Table<number>;
  /** Its leaves are mixtures of arrivals. */
  readonly moves: Table<number>;
  readonly arrivals: readonly Arrival[];
  readonly seen: readonly Slot[];
}

export function regressByDiagram(regression: Regression, maxWork: number): DraftStage {
  const { model, scopes, deadline } = regression;
  const store = new DiagramStore({
    sizeOf: (slot) => slotSize(model, slot),
    order: slotOrder(model),
    maxWork,
    deadline,
  });
  const mixtures = mixturesIn(store);
  const actions = scopes.map((scope) => regressAction(regression, scope, mixtures));
  const conditions = scopes.flatMap(({ action }) => model.actions[action].when ?? []);
  const whole = commonRefinement(store, [...actions.flatMap(({ reward, moves }) => [reward, moves]), ...conditions]);

  const tops = rebuiltTable(
    whole,
    whole.root,
    (ref) => ref,
    ({ slot }) => !model.states[slotVariable(slot)].visible,
  );
  const pathToSet = pathFinder(tops);
  const assignment = emptyAssignment(model);
  const sets = tops.leaves.map((root, set) => {
    const partition = numbered(rebuiltTable(whole, root, (ref) => ref));
    const pathToBlock = pathFinder(partition);
    const paths = partition.leaves.map((block) => [...pathToSet(set), ...pathToBlock(block)]);
    // Every state on a block's path is in the block, so the slots off the path may hold anything.
    const valueOn = (table: Table<number>, path: readonly Test[]): number => {
      for (const { slot, value } of path) assignment[slot] = value;
      return lookUp(table, assignment);
    };
    const byBlock = (table: Table<number>): number[] => paths.map((path) => valueOn(table, path));
    for (const { slot, value } of paths[0]) assignment[slot] = value;
    const available = actions.filter(({ action }) => meetsCondition(regression, action, assignment));
    return { partition, blockCount: paths.length, actions: available.map((each) => draft(each, byBlock, mixtures)) };
  });
  return { setOf: numbered(tops), sets };
}

function regressAction({ model, next }: Regression, scope: ActionScope, mixtures: Mixtures): RegressedAction {
  const { store } = mixtures;
  const total = scope.rewards.reduce(
    (sum, term) => store.combine(sum, diagramOf(store, term), (a, b) => a + b),
    store.constant(0),
  );
  const regressed = { action: scope.action, reward: store.toTable(total) };
  if (next === null) return { ...regressed, moves: constantTable(0), arrivals: [], seen: [] };
  const seen = [...scope.visible.map(nextSlot), ...scope.sensed.map(observationSlot)];
  const { diagram, arrivals } = arrivalDiagram(store, model, next, seen, nextSlot);
  const moves = expectAfterAction(mixtures, model, model.actions[scope.action], store.map(diagram, mixtures.certain));
  return { ...regressed, moves: store.toTable(moves), arrivals, seen };
}

function diagramOf(store: DiagramStore, table: Table<number>): Diagram {
  return store.fromTable(table, (value) => store.constant(value));
}

/** A table with one leaf for each combination of the given tables' leaves that occurs. */
function commonRefinement(store: DiagramStore, tables: readonly Table<unknown>[]): Table<number> {
  const refined = [...new Set(tables.map((table) => diagramOf(store, numbered(table))))].reduce((blocks, diagram) => {
    let count = 0;
    return store.combine(blocks, diagram, () => count++);
  });
  return store.toTable(refined);
}

function draft(
  { action, reward, moves, arrivals, seen }: RegressedAction,
  byBlock: (table: Table<number>) => number[],
  { store, distributions }: Mixtures,
): DraftAction {
  const matrix = new MatrixBuilder();
  const endpoints = new Map<number, number>();
  const signals = new Map<string, DraftSignal>();
  for (const leaf of arrivals.length === 0 ? [] : byBlock(moves)) {
    const { values, probabilities } = distributions[leaf];
    store.spend(values.length);
    values.forEach((arrival, at) => {
      if (!endpoints.has(arrival)) {
        const signal = signalFor(signals, arrivals[arrival].signal, arrivals[arrival].set);
        signal.endpoints.push(endpoints.size);
        signal.likelihoods.push(1);
        endpoints.set(arrival, endpoints.size);
      }
      matrix.add(endpoints.get(arrival)!, probabilities[at]);
    });
    matrix.endRow();
  }
  return {
    action,
    reward: Float64Array.from(byBlock(reward)),
    chain: [matrix.build()],
    endBlocks: Int32Array.from(endpoints.keys(), (arrival) => arrivals[arrival].block),
    seen,
    signals: [...signals.values()],
  };
}
