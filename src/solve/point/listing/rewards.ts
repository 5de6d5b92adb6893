// Each action's reward in each listed state, in expectation over the arrival and the observations.

import { assignCode, codingOf } from '../../../model/flat-numbering.ts';
import { overObservations, sensorsOf } from '../../../model/flat-reward.ts';
import { RowExpander } from '../../../model/flat-row.ts';
import type { Action, Model } from '../../../model/model.ts';
import { transitionOrder, variablesRead } from '../../../model/network.ts';
import { discountedCount, leastReward } from '../../../model/reward-range.ts';
import { currentSlot, nextSlot } from '../../../model/slot.ts';
import { mapLeaves, type Table } from '../../../model/table.ts';
import { minimum } from '../../../model/vector-math.ts';
import { lookUpOrMake, oncePer } from '../../../support/memo.ts';
import type { Address } from '../memory/heap.ts';
import { assignVisible, classesOf, type Group, hiddenAssigner } from './frame.ts';
import type { Listing } from './listing.ts';

/** Adds one term's expectation to an array by member. The group's visible values are assigned. */
type Term = (group: Group, sums: Float64Array) => void;

/** To look one term up in one state. */
const TERM_WORK = 30;

/** By group and then by action, for the actions that the group has. Equal arrays have the same address. */
export function listedRewards(listing: Listing): Address[][] {
  const { model, groups, machine } = listing;
  const plainTerms = new Map<Table<number>, Term>();
  const termsOf = model.actions.map((action) =>
    [...action.rewards, ...prohibition(model, action)].map((table) =>
      readsOnlyState(table)
        ? lookUpOrMake(plainTerms, table, () => termOf(listing, table, action))
        : termOf(listing, table, action),
    ),
  );
  // Most models have a few terms that every action shares. They are added up once.
  const common = termsOf.reduce(
    (shared, terms) => shared.filter((term) => terms.includes(term)),
    [...new Set(termsOf[0])],
  );
  const ownTerms = termsOf.map((terms) =>
    terms.filter((term, at) => !common.includes(term) || terms.indexOf(term) < at),
  );
  const classOf = classesOf(ownTerms);
  return groups.map((group) => {
    assignVisible(listing, group);
    const base = new Float64Array(group.size);
    for (const term of common) term(group, base);
    const [byClass, byAction]: Address[][] = [[], []];
    for (const action of group.actions) {
      if (byClass[classOf[action]] === undefined) {
        const sums = base.slice();
        for (const term of ownTerms[action]) term(group, sums);
        machine.requireRoom(sums.byteLength, 'Listing the rewards');
        byClass[classOf[action]] = machine.heap.constant(sums);
      }
      byAction[action] = byClass[classOf[action]];
    }
    return byAction;
  });
}

const leastOfAnyStep = oncePer(({ actions }: Model) => minimum(actions.map(leastReward)));

/** No run of so many stages earns less than this. Null is infinitely many. */
export function leastTotal(model: Model, stages: number | null, discount = model.discount): number {
  return leastOfAnyStep(model) * discountedCount(discount, stages ?? Infinity);
}

/** Where visible variables are listed as hidden ones, a group may hold states that forbid the action. */
function prohibition({ states }: Model, { when }: Action): Table<number>[] {
  if (when === undefined || variablesRead(when, 'current').every((variable) => states[variable].visible)) return [];
  return [mapLeaves(when, (isAllowed) => (isAllowed ? 0 : -Infinity))];
}

function readsOnlyState(table: Table<number>): boolean {
  return variablesRead(table, 'next').length + variablesRead(table, 'observation').length === 0;
}

function termOf(listing: Listing, table: Table<number>, action: Action): Term {
  const { model, assignment, machine } = listing;
  const sensors = readsOnlyState(table) ? [] : sensorsOf(model, action);
  const tables = [table, ...variablesRead(table, 'observation').map((variable) => sensors[variable])];
  const order = transitionOrder(action, new Set(tables.flatMap((own) => variablesRead(own, 'next'))));
  const parents = order.flatMap((variable) =>
    action.transitions[variable] === null ? variable : variablesRead(action.transitions[variable], 'current'),
  );
  const assign = hiddenAssigner(listing, [...variablesRead(table, 'current'), ...parents], currentSlot);
  const coding = codingOf(model.states, order);
  const expander = new RowExpander({ coding, slotOf: nextSlot, order, conditionals: action.transitions });
  const expected = (): number => {
    if (order.length === 0) return overObservations(table, table.root, sensors, assignment);
    const count = expander.expand(assignment, Infinity);
    let sum = 0;
    for (let entry = 0; entry < count; entry++) {
      assignCode(coding, expander.row.codes, entry, assignment, nextSlot);
      sum += expander.row.probabilities[entry] * overObservations(table, table.root, sensors, assignment);
    }
    machine.spend(TERM_WORK * count * order.length);
    machine.checkDeadline();
    return sum;
  };
  return (group, sums) => {
    const constant = assign === null ? expected() : 0;
    for (let member = 0; member < sums.length; member++) {
      assign?.(group, member);
      sums[member] += assign === null ? constant : expected();
    }
    machine.spend((assign === null ? 2 : TERM_WORK) * sums.length);
    machine.checkDeadline();
  };
}
