// Regresses a stage by listing the joint values of the variables that it reads: the flat path. An action's transition
// stays a product of one sparse matrix for each variable, so a dense one is never formed. The cost is exponential in
// the variables read, whatever the tables say about them.

import type { SparseMatrix } from '../../model/flat-matrix.ts';
import { type Layout, layoutVariables } from '../../model/layout.ts';
import { emptyAssignment, type Model, slotSize } from '../../model/model.ts';
import { variablesRead } from '../../model/network.ts';
import { currentSlot, nextSlot, observationSlot, type Slot } from '../../model/slot.ts';
import { lookUp, type Table, tabulate } from '../../model/table.ts';
import { checkDeadline } from '../../support/deadline.ts';
import { TooLargeError } from '../../support/errors.ts';
import { type DraftAction, type DraftSignal, type DraftStage, type Regression, signalFor } from './draft.ts';
import { type Move, planMoves, resolvedSlot } from './move-plan.ts';
import type { ActionScope } from './scope.ts';
import { BYTES_PER_ENTRY, MatrixBuilder } from './sparse-matrix.ts';

/** An entry takes more while it is built than once it is stored. */
const BYTES_PER_DRAFTED_ENTRY = 2 * BYTES_PER_ENTRY;
const ENTRIES_BETWEEN_CHECKS = 50_000;

/** Joint values of slots, each coded as one whole number, with a cursor that holds one of them decoded. */
interface Grid {
  readonly model: Model;
  readonly assignment: Int32Array;
  readonly strides: Map<Slot, number>;
  spend(entries: number): void;
}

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

  const spend = entryCounter(regression);
  const assignment = emptyAssignment(model);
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
    const strides = stridesOf(model, [...moves.map(({ slot }) => slot), ...visible, ...hidden]);
    const grid = { model, assignment, strides, spend };
    return (set: number): DraftAction => {
      const states = Array.from({ length: blockCount }, (_, block) => set * blockCount + block);
      const reward = rewardsAt(grid, scope, states, [...visible, ...hidden]);
      const chain: SparseMatrix[] = [];
      const endpoints = next === null ? [] : moves.reduce((layer, move) => advance(grid, layer, move, chain), states);
      return { action: scope.action, reward, chain, ...arrive(grid, scope, next, endpoints, ends) };
    };
  });
  const sets = setOf.leaves.map((set) => ({ partition, blockCount, actions: drafters.map((draft) => draft(set)) }));
  return { setOf, sets };
}

function entryCounter({ maxBytes, deadline }: Regression): (entries: number) => void {
  let total = 0;
  let nextCheck = 0;
  return (entries) => {
    total += entries;
    if (total < nextCheck) return;
    nextCheck = total + ENTRIES_BETWEEN_CHECKS;
    checkDeadline(deadline);
    if (total * BYTES_PER_DRAFTED_ENTRY > maxBytes) throw new TooLargeError(`its tables grew past ${total} entries`);
  };
}

/** The last slot is fastest. */
function stridesOf(model: Model, slots: readonly Slot[]): Map<Slot, number> {
  const strides = new Map<Slot, number>();
  let stride = 1;
  for (const slot of slots.toReversed()) {
    strides.set(slot, stride);
    stride *= slotSize(model, slot);
  }
  if (stride > Number.MAX_SAFE_INTEGER) throw new TooLargeError(`one action joins ${slots.length} values`);
  return strides;
}

interface Digit {
  readonly slot: Slot;
  readonly stride: number;
  readonly size: number;
}

function digitsOf({ model, strides }: Grid, slots: readonly Slot[]): Digit[] {
  return slots.map((slot) => ({ slot, stride: strides.get(slot)!, size: slotSize(model, slot) }));
}

function decode(code: number, digits: readonly Digit[], assignment: Int32Array): void {
  for (const { slot, stride, size } of digits) assignment[slot] = Math.floor(code / stride) % size;
}

function rewardsAt(grid: Grid, scope: ActionScope, states: readonly number[], slots: readonly Slot[]): Float64Array {
  const digits = digitsOf(grid, slots);
  const rewards = new Float64Array(states.length);
  states.forEach((state, block) => {
    grid.spend(1);
    decode(state, digits, grid.assignment);
    for (const term of scope.rewards) rewards[block] += lookUp(term, grid.assignment);
  });
  return rewards;
}

/** Appends the move's matrix to the chain, and gives the joint values that it reaches. */
function advance(grid: Grid, layer: readonly number[], move: Move, chain: SparseMatrix[]): number[] {
  const { assignment } = grid;
  const read = digitsOf(grid, [...new Set([...move.parents, ...move.forgets])]);
  const forgotten = digitsOf(grid, move.forgets);
  const stride = grid.strides.get(move.slot)!;
  const reached = new Map<number, number>();
  const matrix = new MatrixBuilder();
  for (const code of layer) {
    decode(code, read, assignment);
    const { values, probabilities } = lookUp(move.conditional, assignment);
    let rest = code;
    for (const digit of forgotten) rest -= assignment[digit.slot] * digit.stride;
    for (let at = 0; at < values.length; at++) {
      const target = rest + values[at] * stride;
      let column = reached.get(target);
      if (column === undefined) reached.set(target, (column = reached.size));
      matrix.add(column, probabilities[at]);
    }
    matrix.endRow();
    grid.spend(values.length);
  }
  chain.push(matrix.build());
  return [...reached.keys()];
}

/** Finds each endpoint's block in the next stage, and the signals that can be seen there. */
function arrive(
  grid: Grid,
  scope: ActionScope,
  next: Layout | null,
  endpoints: readonly number[],
  ends: readonly { variable: number; slot: Slot }[],
): Pick<DraftAction, 'endBlocks' | 'seen' | 'signals'> {
  const { assignment, model } = grid;
  const digits = digitsOf(
    grid,
    ends.map(({ slot }) => slot),
  );
  const sensors = scope.sensed.map((sensor) => model.actions[scope.action].sensors[sensor]!);
  const signals = new Map<string, DraftSignal>();
  const endBlocks = Int32Array.from(endpoints, (code, endpoint) => {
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
