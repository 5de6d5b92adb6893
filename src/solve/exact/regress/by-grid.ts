// Regresses a stage by listing the joint values of the variables that it reads: the flat path. The cost is exponential
// in the variables read, whatever the tables say about them.

import { type Layout, layoutVariables } from '../../../model/layout.ts';
import { emptyAssignment, slotSize } from '../../../model/model.ts';
import { variablesRead } from '../../../model/network.ts';
import { currentSlot, nextSlot, observationSlot, type Slot } from '../../../model/slot.ts';
import { lookUp, type Table, tabulate } from '../../../model/table.ts';
import { TooLargeError } from '../../../support/errors.ts';
import { WorkCounter } from '../../../support/work-counter.ts';
import {
  type DraftAction,
  type DraftSignal,
  type DraftStage,
  meetsCondition,
  type Regression,
  signalFor,
} from './draft.ts';
import { decode, digitsOf, type Grid, type Layer } from './grid.ts';
import { moveChain } from './move-chain.ts';
import { planMoves, resolvedSlot } from '../../move-plan.ts';
import type { ActionScope } from './scope.ts';
import { BYTES_PER_ENTRY } from '../../sparse-matrix.ts';

/** An entry takes more while it is built than once it is stored. */
const BYTES_PER_DRAFTED_ENTRY = 2 * BYTES_PER_ENTRY;

/** `variables` are those that the stage reads, visible ones first. */
export function regressByGrid(regression: Regression, variables: readonly number[]): DraftStage {
  const { model, next, scopes } = regression;
  const visible = variables.filter((variable) => model.states[variable].visible).map(currentSlot);
  const hidden = variables.slice(visible.length).map(currentSlot);
  const listed = (slots: Slot[]): Table<number> =>
    tabulate(
      slots,
      slots.map((slot) => slotSize(model, slot)),
      (_, position) => position,
    );
  const setOf = listed(visible);
  const partition = listed(hidden);
  const blockCount = partition.leaves.length;

  const grid = { model, assignment: emptyAssignment(model), spend: entryCounter(regression) };
  const digits = digitsOf(model, [...visible, ...hidden]);
  const nextVariables = next === null ? [] : layoutVariables(next);
  const drafters = scopes.map((scope) => {
    const action = model.actions[scope.action];
    const needed = [
      ...nextVariables,
      ...scope.visible,
      ...scope.sensed.flatMap((sensor) => variablesRead(action.sensors[sensor], 'next')),
    ];
    const ends = [...new Set(needed)].map((variable) => ({ variable, slot: resolvedSlot(action, nextSlot(variable)) }));
    const moves = planMoves(
      action,
      scope.moved,
      [...visible, ...hidden],
      ends.map(({ slot }) => slot),
    );
    return (set: number): DraftAction => {
      const states = { digits, codes: Array.from({ length: blockCount }, (_, block) => set * blockCount + block) };
      const { chain, end } = next === null ? { chain: [], end: { digits, codes: [] } } : moveChain(grid, states, moves);
      const reward = rewardsAt(grid, scope, states);
      return { action: scope.action, reward, chain, ...arrive(grid, scope, next, end, ends) };
    };
  });
  const sets = setOf.leaves.map((set) => {
    decode(set * blockCount, digits, grid.assignment);
    const available = drafters.filter((_, at) => meetsCondition(regression, scopes[at].action, grid.assignment));
    return { partition, blockCount, actions: available.map((draft) => draft(set)) };
  });
  return { setOf, sets };
}

function entryCounter({ maxBytes, deadline }: Regression): (entries: number) => void {
  const refuse = (total: number): never => {
    throw new TooLargeError(`its tables grew past ${total} entries`);
  };
  const counter = new WorkCounter(maxBytes / BYTES_PER_DRAFTED_ENTRY, refuse, deadline);
  return (entries) => counter.spend(entries);
}

function rewardsAt(grid: Grid, scope: ActionScope, { digits, codes }: Layer): Float64Array {
  const rewards = new Float64Array(codes.length);
  for (let block = 0; block < codes.length; block++) {
    grid.spend(1);
    decode(codes[block], digits, grid.assignment);
    for (const term of scope.rewards) rewards[block] += lookUp(term, grid.assignment);
  }
  return rewards;
}

/** Finds each endpoint's block in the next stage, and the signals that can be seen there. */
function arrive(
  grid: Grid,
  scope: ActionScope,
  next: Layout | null,
  { digits, codes }: Layer,
  ends: readonly { variable: number; slot: Slot }[],
): Pick<DraftAction, 'endBlocks' | 'seen' | 'signals'> {
  const { assignment, model } = grid;
  const sensors = scope.sensed.map((sensor) => model.actions[scope.action].sensors[sensor]!);
  const signals = new Map<string, DraftSignal>();
  const endBlocks = Int32Array.from(codes, (code, endpoint) => {
    decode(code, digits, assignment);
    // The next stage's tables read current slots, and the sensors read next ones.
    for (const { variable, slot } of ends)
      assignment[currentSlot(variable)] = assignment[nextSlot(variable)] = assignment[slot];
    const nextSet = lookUp(next!.setOf, assignment);
    const rows = sensors.map((sensor) => lookUp(sensor, assignment));
    const values = scope.visible.map((variable) => assignment[nextSlot(variable)]);
    const emit = (depth: number, likelihood: number): void => {
      if (depth === rows.length) {
        const signal = signalFor(signals, values, nextSet);
        signal.endpoints.push(endpoint);
        signal.likelihoods.push(likelihood);
        return grid.spend(1);
      }
      rows[depth].values.forEach((value, at) => {
        values[scope.visible.length + depth] = value;
        emit(depth + 1, likelihood * rows[depth].probabilities[at]);
      });
    };
    emit(0, 1);
    return lookUp(next!.sets[nextSet].partition, assignment);
  });
  const seen = [...scope.visible.map(nextSlot), ...scope.sensed.map(observationSlot)];
  return { endBlocks, seen, signals: [...signals.values()] };
}
