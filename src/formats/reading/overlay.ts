// Tables as .pomdp and POMDPX state them: a list of entries with wildcards, of which the later replaces the earlier.
// The result is built as a decision diagram, so a wildcard costs nothing where no other entry tells its values apart.

import { NodePool } from '../../model/node-pool.ts';
import type { Table, TableNode, TableRef } from '../../model/table.ts';
import type { Span } from '../../support/finding.ts';
import { allowance, LIMITS } from '../../support/limits.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { grouped } from '../../support/words.ts';
import { WorkCounter } from '../../support/work-counter.ts';
import type { Axis, Place } from './axis.ts';
import { refuse } from './findings.ts';

/** In a pattern: every value gets the same numbers. */
export const ANY = -1;
/** In a pattern: every value gets numbers of its own. With several, the last is fastest. */
export const EACH = -2;

export interface Entry extends Span {
  /** By axis: a value index, ANY or EACH. */
  readonly pattern: readonly number[];
  /** One number for all cells, or one for each joint value of the EACH axes. */
  readonly data: number | readonly number[] | 'identity';
  /** Where each row of the data stands, if there are several. */
  readonly rows?: readonly Span[];
}

/** Counts the cells that a file expands to, and refuses it past the limit. */
export type Spend = (cells: number, span: Span) => void;

export function cellBudget(text: string): Spend {
  const limit = allowance('cells', text.length);
  const counter = new WorkCounter<Span>(limit, (_, span) =>
    refuse('limit', `The tables expand to more than ${grouped(limit)} cells, the limit for a file of this size.`, span),
  );
  return (cells, span) => counter.spend(cells, span);
}

/** What an inner node or a leaf costs besides its cells, in the same unit. */
export const OVERHEAD = 8;

/** The entry's position in its data, counting the EACH axes among the first `axisCount`. */
export function offsetIn(entry: Entry, axes: readonly Axis[], axisCount: number, place: Place): number {
  let offset = 0;
  for (let axis = 0; axis < axisCount; axis++) {
    if (entry.pattern[axis] === EACH) offset = offset * axes[axis].values.length + place[axis]![0];
  }
  return offset;
}

interface Split {
  /** The entries that hold at values which no entry names. */
  readonly general: readonly Entry[];
  readonly named: ReadonlyMap<number, readonly Entry[]>;
  /** Whether a general entry has different numbers for each value. */
  readonly steps: boolean;
}

export function splitOn(entries: readonly Entry[], axis: number): Split {
  const general: Entry[] = [];
  const named = new Map<number, Entry[]>();
  for (const entry of entries) {
    const value = entry.pattern[axis];
    if (value < 0) general.push(entry);
    else if (named.has(value)) named.get(value)!.push(entry);
    else named.set(value, [entry]);
  }
  return { general, named, steps: general.some(({ pattern }) => pattern[axis] === EACH) };
}

/** The entries that hold at one value, in the order of the file. */
export function entriesAt({ general, named }: Split, value: number): readonly Entry[] {
  const own = named.get(value);
  if (own === undefined) return general;
  return general.length === 0 ? own : general.concat(own).sort((a, b) => a.start - b.start);
}

/**
 * Branches on the axes, action axes first and as they are declared. `leafFor` gets the entries that hold at a place, in the order of the file,
 * and gives the index of a leaf. A pattern may be longer than `axes`: the rest of it is left to `leafFor`.
 */
export function overlay(
  axes: readonly Axis[],
  entries: readonly Entry[],
  spend: Spend,
  leafFor: (entries: readonly Entry[], place: Place) => number,
): Omit<Table<never>, 'leaves'> {
  const rankOf = (axis: number): number => (axes[axis].slot < 0 ? ~axes[axis].slot : LIMITS.variables);
  const order = [...axes.keys()].sort((a, b) => rankOf(a) - rankOf(b));
  const place: (readonly number[] | null)[] = axes.map(() => null);
  const pool = new NodePool();
  const nodes: TableNode[] = [];
  const known = new Map<string, TableRef>();

  const branch = (depth: number, live: readonly Entry[]): TableRef => {
    const axis = order[depth];
    const split = splitOn(live, axis);
    if (split.named.size === 0 && !split.steps) return visit(depth + 1, live);
    const { slot, values } = axes[axis];
    spend(values.length + OVERHEAD, live.at(-1)!);
    const children: TableRef[] = [];
    const unnamed: number[] = [];
    for (let value = 0; value < values.length; value++) {
      const isOwn = split.steps || split.named.has(value);
      if (isOwn) place[axis] = [value];
      else unnamed.push(value);
      children.push(isOwn ? visit(depth + 1, entriesAt(split, value)) : 0);
    }
    if (unnamed.length > 0) {
      place[axis] = unnamed;
      const shared = visit(depth + 1, split.general);
      for (const value of unnamed) children[value] = shared;
    }
    place[axis] = null;
    if (children.every((child) => child === children[0])) return children[0];
    const node = pool.intern(axis, children);
    if (node === nodes.length) nodes.push({ slot, children });
    return node;
  };

  const visit = (depth: number, held: readonly Entry[]): TableRef => {
    if (held.length > 0) spend(held.length, held.at(-1)!);
    const live = withoutReplaced(held, order, depth);
    if (depth === order.length || live.length === 0) return ~leafFor(live, place);
    // Overlapping wildcards over many parents reach the same entries on exponentially many paths.
    if (depth < 2 || live.length < 2 || live.some(({ pattern }) => pattern.includes(EACH))) return branch(depth, live);
    spend(OVERHEAD * live.length, live.at(-1)!);
    const key = `${depth}:${live.map(({ start }) => start).join()}`;
    return lookUpOrMake(known, key, () => branch(depth, live));
  };

  return { root: visit(0, entries), nodes };
}

/** Drops what comes before the last entry that covers every remaining cell. */
function withoutReplaced(entries: readonly Entry[], order: readonly number[], depth: number): readonly Entry[] {
  for (let at = entries.length - 1; at > 0; at--) {
    const { pattern } = entries[at];
    let rest = depth;
    while (rest < pattern.length && pattern[rest < order.length ? order[rest] : rest] < 0) rest++;
    if (rest === pattern.length) return entries.slice(at);
  }
  return entries;
}
