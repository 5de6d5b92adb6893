import { RowExpander } from '../../../model/flat-row.ts';
import { initialOrder } from '../../../model/network.ts';
import { currentSlot } from '../../../model/slot.ts';
import { CodeList } from './code-list.ts';
import { type Frame, type Group, passingRemover, variablesOf } from './frame.ts';
import type { Start } from './listing.ts';

/** The joint values that the initial belief allows. */
export interface Initial {
  readonly count: number;
  /** By entry: which of the first sights it has, the joint code of its state, and its probability. */
  readonly sights: Int32Array;
  readonly codes: Int32Array;
  readonly probabilities: Float64Array;
}

/** Null if there are more than the limit. */
export function initialArrivals(frame: Frame, limit: number): Initial | null {
  const { model, joint, visible, assignment } = frame;
  const order = initialOrder(model, variablesOf(joint));
  const expander = new RowExpander({ coding: joint, slotOf: currentSlot, order, conditionals: model.initial });
  const count = expander.expand(assignment, limit);
  if (count > limit) return null;
  const { codes, probabilities } = expander.row;
  const seen = new CodeList(visible.length);
  const sights = new Int32Array(count);
  const removePassing = passingRemover(frame, joint);
  for (let entry = 0; entry < count; entry++) {
    sights[entry] = seen.indexOf(codes, entry * joint.length);
    removePassing(codes, entry * joint.length);
  }
  return { count, sights, codes, probabilities };
}

export function startsOf({ visible, joint }: Frame, initial: Initial, groups: readonly Group[]): Start[] {
  const { count, sights, codes, probabilities } = initial;
  const visibleCodes = new CodeList(visible.length);
  for (const { visibleCode } of groups) visibleCodes.indexOf(visibleCode, 0);
  const bySight: number[][] = [];
  for (let entry = 0; entry < count; entry++) (bySight[sights[entry]] ??= []).push(entry);
  const dense = new Float64Array(groups.reduce((most, { size }) => Math.max(most, size), 0));
  return bySight.map((entries) => {
    const index = visibleCodes.indexOf(codes, entries[0] * joint.length);
    const members: number[] = [];
    for (const entry of entries.filter((own) => probabilities[own] > 0)) {
      const member = memberOf(groups[index], codes, entry * joint.length + visible.length);
      if (dense[member] === 0) members.push(member);
      dense[member] += probabilities[entry];
    }
    const states = Int32Array.from(members).sort();
    const weights = new Float64Array(states).map((member) => dense[member]);
    for (const member of members) dense[member] = 0;
    return { visible: index, states, weights };
  });
}

/** A binary search for the hidden code that starts at the offset. */
export function memberOf({ hiddenCodes, size }: Group, codes: Int32Array, offset: number): number {
  const width = hiddenCodes.length / size;
  let [low, high] = [0, size - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    let word = 0;
    while (word < width - 1 && hiddenCodes[middle * width + word] === codes[offset + word]) word++;
    if (hiddenCodes[middle * width + word] < codes[offset + word]) low = middle + 1;
    else high = middle;
  }
  return low;
}
