// Long lists, cut short or said in runs.

import { countText } from '../support/words.ts';

/** In characters: a line or two. */
const LONGEST_LIST = 200;

/** How many of a list to show: up to `limit`, as far as they fit, and at least one. */
export function countToShow(items: readonly string[], limit: number): number {
  // To count a single item would be no shorter than to show it.
  const wanted = items.length <= limit + 1 ? items.length : limit;
  let [count, length] = [0, 0];
  while (count < wanted && (length += items[count].length + 2) <= LONGEST_LIST) count++;
  return Math.min(items.length, Math.max(1, count));
}

/** Joins some of the items, and counts the rest. Unlike `listed`, it puts no "and" before the last. */
export function someOf(items: readonly string[], limit: number, separator = ', '): string {
  const count = countToShow(items, limit);
  return items.slice(0, count).join(separator) + moreText(items.length - count);
}

export function moreText(count: number): string {
  return count === 0 ? '' : ` and ${countText(count)} more`;
}

/** The items in their order, split wherever one does not continue the one before it. */
export function runsOf<Item>(items: Iterable<Item>, continues: (item: Item, before: Item) => boolean): Item[][] {
  const runs: Item[][] = [];
  for (const item of items) {
    const run = runs.at(-1);
    if (run !== undefined && continues(item, run.at(-1)!)) run.push(item);
    else runs.push([item]);
  }
  return runs;
}

/** One text of the sentences that there are. */
export function sentences(...parts: readonly (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}
