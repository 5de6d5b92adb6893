import { type Slot, slotKind, type SlotKind } from '../../model/slot.ts';
import type { Span } from '../../support/finding.ts';
import { suggestion } from '../../support/names.ts';
import { listed, quote } from '../../support/words.ts';
import { refuse } from './findings.ts';
import type { Word } from './token-stream.ts';

/** One dimension of a table, in the file's own names. */
export interface Axis {
  /** What messages call it, such as `next state` or `rock_1`. */
  readonly name: string;
  /** Negative for an action variable: see `actionSlot`. */
  readonly slot: Slot;
  readonly values: readonly string[];
  readonly indices: ReadonlyMap<string, number>;
  /** Its declaration. */
  readonly span: Span;
}

/** An axis as a file declares it. */
export interface DeclaredAxis extends Axis {
  /** By value: its name in the declaration, or the count that stands for it. */
  readonly spans: readonly Span[];
}

/** Files index their tables by action too. Until a table is split by action, it tests these slots, at its top. */
export function actionSlot(variable: number): Slot {
  return ~variable;
}

export function kindOf({ slot }: Axis): SlotKind | 'action' {
  return slot < 0 ? 'action' : slotKind(slot);
}

export function indexNames(names: readonly Word[], owner: string): Map<string, number> {
  const indices = new Map<string, number>();
  for (const name of names) {
    if (indices.has(name.text)) refuse('duplicate', `${quote(name.text)} is listed twice in ${owner}.`, name);
    indices.set(name.text, indices.size);
  }
  return indices;
}

export function valueIndex(axis: Axis, name: string, span: Span): number {
  const index = axis.indices.get(name);
  if (index !== undefined) return index;
  const hint = suggestion(name, axis.values) || ` Its values are ${listed(axis.values)}.`;
  return refuse('unknown-name', `${axis.name} has no value ${quote(name)}.${hint}`, span);
}

/** A message names this many values of an axis, and counts the rest. */
export const VALUES_NAMED = 5;

/** For each axis, the values at which something holds, or null for all of them. */
export type Place = readonly (readonly number[] | null)[];

/** Such as ` for action = listen, state = left`, or nothing where the place is everywhere. */
export function describePlace(axes: readonly Axis[], place: Place): string {
  const parts = axes.flatMap(({ name, values }, at) => {
    const chosen = place[at];
    if (!chosen) return [];
    const names = chosen.slice(0, VALUES_NAMED).map((value) => values[value]);
    return chosen.length === 1 ? `${name} = ${names[0]}` : `${name} in {${listed(names, 'and', chosen.length)}}`;
  });
  return parts.length === 0 ? '' : ` for ${parts.join(', ')}`;
}
