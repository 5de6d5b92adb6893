import type { Conditional, Distribution } from '../../model/model.ts';
import { currentSlot } from '../../model/slot.ts';
import { lookUp, type Table, tabulate } from '../../model/table.ts';
import { LIMITS } from '../../support/limits.ts';
import { splitByAction } from '../reading/assemble.ts';
import { describePlace } from '../reading/axis.ts';
import { numberAt, rewardFromEntries, type TableContext } from '../reading/entry-tables.ts';
import { entriesAt, type Entry, splitOn } from '../reading/overlay.ts';
import { fieldsOf } from './entries.ts';
import type { Axes } from './header.ts';

/** By action. */
interface Dynamics {
  readonly transitions: readonly Conditional[];
  readonly sensors: readonly Conditional[] | null;
}

/** Above this, a table over both the state and the next state would take more memory than the file warrants. */
const MOST_CELLS_BY_TRANSITION = LIMITS.cells / 4;

export function rewardsByAction(
  entries: readonly Entry[],
  axes: Axes,
  dynamics: Dynamics,
  context: TableContext,
): Table<number>[] {
  warnOfImpossible(entries, axes, dynamics, context);
  if (cellsByTransition(entries, axes) <= MOST_CELLS_BY_TRANSITION) {
    return splitByAction(rewardFromEntries(fieldsOf('R', axes), entries, context), [axes.action], context.spend);
  }
  const message =
    'With this many states, rewards are kept as their expectation over the next state and the observation. Values and policies are the same.';
  context.findings.inform('expected-rewards', message, entries[0]);
  const byAction = splitOn(entries, 0);
  return axes.action.values.map((_, action) =>
    expectedRewards(action, entriesAt(byAction, action), axes, dynamics, context),
  );
}

/** Each state whose reward names next states or observations needs a branch with a cell for every one of them. */
function cellsByTransition(entries: readonly Entry[], { state, observation }: Axes): number {
  const width = (axis: number): number => (axis === 2 ? state : observation!).values.length;
  let cells = 0;
  for (let axis = 2; axis < (observation === null ? 3 : 4); axis++) {
    const named = entries.filter(({ pattern }) => pattern[axis] >= 0);
    cells += new Set(named.map(({ pattern }) => pattern.slice(0, axis).join())).size * width(axis);
  }
  const states = new Set(entries.map(({ pattern }) => pattern[1])).size;
  const crosses = entries.some(({ pattern }) => pattern[1] < 0 && pattern[2] >= 0);
  return cells + (crosses ? states * width(2) : 0);
}

/** In a flat model, a table reads either the state or the next state. */
function rowOf(table: Conditional, state: number): Distribution {
  return lookUp(table, [state, state]);
}

function expectedRewards(
  action: number,
  entries: readonly Entry[],
  axes: Axes,
  dynamics: Dynamics,
  { spend }: TableContext,
): Table<number> {
  const fields = fieldsOf('R', axes);
  const place = [[action]];
  const expectation = (axis: number, held: readonly Entry[]): number => {
    const last = held.at(-1);
    if (last === undefined) return 0;
    spend(held.length, last);
    if (typeof last.data === 'number' && last.pattern.every((value, at) => at < axis || value < 0)) return last.data;
    if (axis === fields.length) return numberAt(last, fields, place);
    const { values, probabilities } = rowOf(
      (axis === 2 ? dynamics.transitions : dynamics.sensors!)[action],
      place[axis - 1][0],
    );
    const split = splitOn(held, axis);
    spend(values.length, last);
    return values.reduce((sum, value, at) => {
      place[axis] = [value];
      return sum + probabilities[at] * expectation(axis + 1, entriesAt(split, value));
    }, 0);
  };
  const byState = splitOn(entries, 1);
  spend(axes.state.values.length, axes.action.spans[action]);
  return tabulate([currentSlot(0)], [axes.state.values.length], ([state]) => {
    place[1] = [state];
    return expectation(2, entriesAt(byState, state));
  });
}

/** A reward on a transition that cannot happen is often one whose fields are in the wrong order. */
function warnOfImpossible(
  entries: readonly Entry[],
  axes: Axes,
  { transitions }: Dynamics,
  { findings }: TableContext,
): void {
  for (const entry of entries) {
    const [action, state, next] = entry.pattern;
    if (entry.data === 0 || action < 0 || state < 0 || next < 0) continue;
    if (includes(rowOf(transitions[action], state).values, next)) continue;
    const place = describePlace([axes.action, axes.state, axes.next], [[action], [state], [next]]);
    findings.warn('unearned-reward', `This reward is never earned: the transition probability${place} is 0.`, entry);
  }
}

function includes(ascending: readonly number[], wanted: number): boolean {
  let low = 0;
  for (let high = ascending.length; low < high;) {
    const middle = (low + high) >> 1;
    if (ascending[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return ascending[low] === wanted;
}
