import type { Diagram } from '../../model/diagram-store.ts';
import type { Slot } from '../../model/slot.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { STEPS } from '../work.ts';
import { memberAt, type Site } from './context.ts';

/** By column: the position of a value, or null for any. */
export type Keys = readonly (number | null)[];

/**
 * `resultAt` the first row that matches, or at undefined where none does. The rows are sorted by one column after
 * another, so the work follows the rows rather than the joint values.
 */
export function firstMatch(
  { diagrams, lowering }: Site,
  slots: readonly Slot[],
  keys: readonly Keys[],
  resultAt: (row: number | undefined) => unknown,
): Diagram {
  slots.forEach((slot) => diagrams.mention(slot));
  const lastKeyed = keys.map((row) => row.findLastIndex((key) => key !== null));
  const known = new Map<string, Diagram>();
  const results = new Map<number | undefined, Diagram>();

  const visit = (column: number, matching: readonly number[]): Diagram => {
    // No row after one that matches everything from here on can be the first to match.
    const last = matching.findIndex((row) => lastKeyed[row] < column);
    if (matching.length === 0 || last === 0) {
      const [row] = matching;
      return lookUpOrMake(results, row, () => diagrams.of(resultAt(row)));
    }
    const live = last < 0 ? matching : matching.slice(0, last + 1);
    lowering.work.spend(live.length);
    const key = `${column}:${live.join()}`;
    return lookUpOrMake(known, key, () => split(column, live));
  };

  const split = (column: number, matching: readonly number[]): Diagram => {
    const groups = new Map<number | null, number[]>([[null, []]]);
    for (const row of matching) {
      const key = keys[row][column];
      lookUpOrMake(groups, key, () => []).push(row);
    }
    const wild = groups.get(null)!;
    let unlisted: Diagram | undefined;
    const children = memberAt(lowering, slots[column]).domain.values.map((_, value) => {
      const own = groups.get(value);
      if (own === undefined) return (unlisted ??= visit(column + 1, wild));
      lowering.work.spend(Math.floor(STEPS.sortedRow * wild.length));
      return visit(
        column + 1,
        own.concat(wild).sort((a, b) => a - b),
      );
    });
    return diagrams.branch(slots[column], children);
  };
  return visit(0, [...keys.keys()]);
}
