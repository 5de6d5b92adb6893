// The bounds that a search starts from. Above: QMDP (Littman, Cassandra and Kaelbling 1995), what an agent earns that
// sees the whole state from the next stage on. Below: blind policies (Hauskrecht 1997), which ignore all that is hidden.
// On an infinite horizon both come from value iteration, closed by MacQueen's bounds, which hold after any iteration.

import { isAllowed } from '../../../model/model.ts';
import { discountedCount, rewardRange } from '../../../model/reward-range.ts';
import { type Deadline, shareOf } from '../../../support/deadline.ts';
import { lookUpOrMake } from '../../../support/memo.ts';
import { countText } from '../../../support/words.ts';
import { LANES } from '../layout.ts';
import { leastTotal } from '../listing/rewards.ts';
import { type Change, StateBackup } from '../listing/state-backup.ts';
import type { Steps } from '../listing/steps.ts';
import type { Address } from '../memory/heap.ts';
import { TUNING } from '../tuning.ts';
import { Cell, CELL_BYTES, type Row } from './cell.ts';
import type { Plan } from './plan-set.ts';
import type { Criterion } from './space.ts';

/** It repeats one action, and takes the first that is available where that one is not. */
interface BlindPolicy {
  /** By visible value. */
  readonly actions: readonly number[];
  readonly values: Address;
}

/** By stage, from 1 stage to go upwards. */
export function firstRows(steps: Steps, criterion: Criterion, salt: Address): Row[] {
  const { machine, stateCount } = steps.listing;
  const { horizon, discount } = criterion;
  const over = horizon === null || horizon === 1 ? '' : ` over ${countText(horizon)} stages`;
  machine.requireRoom(layoutBytes(steps, horizon), `Point-based solving of ${countText(stateCount)} states${over}`);
  const backup = new StateBackup(steps, discount);
  if (horizon === null) return [stationaryRow(steps, backup, discount, salt)];

  const repeated = blindActions(steps, horizon);
  let upper = backup.newArray();
  let blind = repeated.map((): BlindPolicy => ({ actions: [], values: upper }));
  const rows: Row[] = [];
  for (let stagesToGo = 1; stagesToGo <= horizon; stagesToGo++) {
    blind = blind.map((later, policy) => {
      const own = { actions: blindChoices(steps, repeated[policy], stagesToGo), values: backup.newArray() };
      backup.follow(later.values, own.actions, own.values);
      return own;
    });
    const row = emptyRow(steps, stagesToGo, salt, rows.at(-1) ?? null);
    upper = layPlanes(steps, backup, row, upper, stagesToGo);
    addBlind(steps, row, blind);
    rows.push(row);
  }
  backup.free(upper);
  return rows;
}

/** What the first bounds take, with one blind policy. */
export function layoutBytes({ listing: { groups } }: Steps, horizon: number | null): number {
  const bytesOf = ({ size, actions }: (typeof groups)[number]): number =>
    2 * CELL_BYTES + size * (8 * (actions.length + 3) + 4 * LANES);
  return (horizon ?? 1) * groups.reduce((sum, group) => sum + bytesOf(group), 0);
}

function stationaryRow(steps: Steps, backup: StateBackup, discount: number, salt: Address): Row {
  const { machine, model, stateCount, sights } = steps.listing;
  const { upperWork, blindWork, timeShare, upperTolerance, blindTolerance, preciseTolerance, preciseWork } =
    TUNING.firstBounds;
  const tail = discountedCount(discount, Infinity) - 1;
  const ordinary = rewardRange(model).ordinary;
  const iterate = (once: Iteration, limits: IterationLimits, side: keyof Change): Address => {
    let [values, spare] = [backup.newArray(), backup.newArray()];
    for (const began = machine.work; ;) {
      once(values, spare);
      const change = backup.changeOf(values, spare);
      [values, spare] = [spare, values];
      const share = machine.work - began < preciseWork ? preciseTolerance : limits.tolerance;
      const tolerance = share * Math.max(ordinary / 10, Math.abs(backup.atStart(values)));
      const isSettled = tail * (change.most - change.least) <= tolerance;
      if (!isSettled && machine.work - began < limits.work && !machine.isPast(limits.deadline)) continue;
      backup.free(spare);
      backup.shift(values, tail * change[side]);
      return values;
    }
  };

  const row = emptyRow(steps, null, salt, undefined);
  const upperLimits = { work: upperWork, tolerance: upperTolerance, deadline: shareOf(machine.deadline, timeShare) };
  const upper = iterate((from, to) => backup.best(from, null, to), upperLimits, 'most');
  backup.free(layPlanes(steps, backup, row, upper, null));

  const repeated = blindActions(steps, null);
  const floor = leastTotal(model, null, discount);
  const blind = repeated.map((action): BlindPolicy => {
    const actions = blindChoices(steps, action, null);
    const deadline = shareOf(machine.deadline, timeShare / 2 / repeated.length);
    const limits = { work: blindWork / repeated.length, tolerance: blindTolerance, deadline };
    const values = iterate((from, to) => backup.follow(from, actions, to), limits, 'least');
    const view = machine.heap.floats(values, stateCount);
    for (let state = 0; state < stateCount; state++) if (view[state] < floor) view[state] = floor;
    return { actions, values };
  });
  const plans = addBlind(steps, row, blind);
  plans.forEach((byPolicy, visible) =>
    byPolicy.forEach((plan, policy) => {
      if (plan.values !== blind[policy].values + 8 * steps.listing.groups[visible].first) return;
      const { branches } = steps.transitionOf(visible, plan.action);
      plan.shape = branches.map(() => 0);
      plan.successors = branches.map(({ sight }) => plans[sights[sight].visible][policy]);
    }),
  );
  return row;
}

type Iteration = (from: Address, to: Address) => void;

interface IterationLimits {
  readonly work: number;
  readonly tolerance: number;
  readonly deadline: Deadline;
}

/** With `next` left out, the row is its own next stage. */
function emptyRow({ listing }: Steps, stagesToGo: number | null, salt: Address, next: Row | null | undefined): Row {
  const { groups, model, machine } = listing;
  const cells: Cell[] = [];
  const row = { cells, address: machine.heap.allocate(4 * groups.length) };
  groups.forEach(({ size, actions: all }, visible) => {
    const actions = all.filter((action) => isAllowed(model.actions[action], stagesToGo));
    const stage = (stagesToGo ?? 1) - 1;
    const cell = new Cell({ stage, visible, size, actions, salt, next: next === undefined ? row : next }, machine);
    machine.heap.i32[(row.address >> 2) + cells.length] = cell.address;
    cells.push(cell);
    machine.spend(4000);
  });
  return row;
}

/** From a bound on the next stage's states, which it frees. Returns that on this stage's. */
function layPlanes(
  { listing }: Steps,
  backup: StateBackup,
  row: Row,
  next: Address,
  stagesToGo: number | null,
): Address {
  const { machine } = listing;
  const upper = backup.newArray();
  backup.best(next, stagesToGo, upper, (visible, action, source) => {
    const { size, actions, upper: bound } = row.cells[visible];
    const [values, { planes, width }, choice] = [machine.heap.floats(source, size), bound, actions.indexOf(action)];
    for (let state = 0; state < size; state++) planes[state * width + choice] = values[state];
    machine.spend(4 * size + 200);
  });
  for (const cell of row.cells) cell.upper.refresh();
  backup.free(next);
  return upper;
}

/** Those with the best mean reward, without those that move like another and never earn more. */
function blindActions(steps: Steps, horizon: number | null): number[] {
  const { model, groups, motionOf, machine, stateCount } = steps.listing;
  const { blindPolicies, blindMemoryShare } = TUNING.firstBounds;
  const room = Math.floor(
    (blindMemoryShare * machine.maxBytes) / ((horizon ?? 1) * (12 * stateCount + 500 * groups.length)),
  );
  const sums = new Map<Address, number>();
  const totals = model.actions.map(() => 0);
  const counts = model.actions.map(() => 0);
  groups.forEach(({ size, actions }, visible) => {
    for (const action of actions) {
      const rewards = steps.rewards[visible][action];
      totals[action] += lookUpOrMake(sums, rewards, () => machine.heap.floats(rewards, size).reduce((a, b) => a + b));
      counts[action] += size;
    }
  });
  const beats = (one: number, other: number): boolean =>
    motionOf[one] === motionOf[other] &&
    model.actions[one].stages === null &&
    groups.every(({ size }, visible) => {
      const [own, rival] = [steps.rewards[visible][one], steps.rewards[visible][other]];
      return own === rival || (own !== undefined && rival !== undefined && machine.kernel.covers(own, rival, size));
    });
  const chosen: number[] = [];
  const candidates = [...model.actions.keys()].filter(
    (at) => counts[at] > 0 && (horizon !== null || isAllowed(model.actions[at], null)),
  );
  for (const action of candidates.sort((a, b) => totals[b] / counts[b] - totals[a] / counts[a])) {
    if (chosen.length > 0 && chosen.length >= Math.min(blindPolicies, room)) break;
    if (!chosen.some((other) => beats(other, action))) chosen.push(action);
  }
  return chosen.sort((a, b) => a - b);
}

function blindChoices({ listing: { model, groups } }: Steps, repeated: number, stagesToGo: number | null): number[] {
  const isOpen = (action: number): boolean => isAllowed(model.actions[action], stagesToGo);
  return groups.map(({ actions }) =>
    isOpen(repeated) && actions.includes(repeated) ? repeated : actions.find(isOpen)!,
  );
}

/** Gives each cell those that no other covers. Returns, by visible value and policy, the plan that serves for it. */
function addBlind({ listing: { groups, machine } }: Steps, { cells }: Row, blind: readonly BlindPolicy[]): Plan[][] {
  return cells.map((cell, visible) => {
    const vectors = blind.map(({ values }) => values + 8 * groups[visible].first);
    const covers = (one: Address, other: Address): boolean => machine.kernel.covers(one, other, cell.size) !== 0;
    vectors.forEach((values, policy) => {
      const beats = (other: Address, place: number): boolean =>
        place !== policy && covers(other, values) && (place < policy || !covers(values, other));
      if (vectors.some(beats)) return;
      cell.blind.push(
        cell.lower.add(values, { action: blind[policy].actions[visible], shape: [], successors: [] }, null),
      );
    });
    machine.checkDeadline();
    return vectors.map((values) => cell.blind.find((plan) => covers(plan.values, values))!);
  });
}
