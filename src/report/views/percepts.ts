import { type Action, type Model, variableAt, visibleVariables } from '../../model/model.ts';
import { currentSlot, type Slot, slotKind, slotVariable } from '../../model/slot.ts';
import type { LikelyPercept } from '../../monitor/inference/action-network.ts';
import { perceivedSlots, type Percept } from '../../monitor/percept.ts';
import { conditionText, isBoolean } from '../../present/conditions.ts';
import { someOf } from '../../present/lists.ts';

const SLOTS_NAMED = 3;

/** What is seen after an action, or with null before the first. Visible variables that it leaves alone are no news. */
export function newsSlots(model: Model, action: Action | null): readonly Slot[] {
  if (action === null) return visibleVariables(model).map(currentSlot);
  const isNews = (slot: Slot): boolean => slotKind(slot) !== 'next' || action.transitions[slotVariable(slot)] !== null;
  return perceivedSlots(model, action).filter(isNews);
}

/** `Growl = left, not Flag`. */
export function perceptText(model: Model, slots: readonly Slot[], percept: Percept, limit = Infinity): string {
  return someOf(
    slots.map((slot) => conditionText(variableAt(model, slot), percept[slot])),
    limit,
  );
}

/**
 * Names percepts by what tells them from the other `options`, which come the likeliest first. Where that is much, it
 * names what tells them from the likeliest. A `terse` name leaves out all that goes without saying.
 */
export function perceptNamer(
  model: Model,
  action: Action | null,
  options: readonly LikelyPercept[] | null,
  style: 'plain' | 'terse' = 'plain',
): (percept: Percept) => string {
  const slots = newsSlots(model, action);
  const [only] = slots.length === 1 ? slots.map((slot) => variableAt(model, slot)) : [];
  if (style === 'terse' && only && !isBoolean(only)) return (percept) => only.values[percept[slots[0]]];
  if (options === null && slots.length > SLOTS_NAMED) {
    // Of many flags, those that are set say the most.
    const setFirst = (percept: Percept): Slot[] =>
      slots.toSorted((a, b) => Math.sign(percept[b]) - Math.sign(percept[a]));
    return (percept) => perceptText(model, setFirst(percept), percept, SLOTS_NAMED);
  }
  const usual = options?.[0]?.percept;
  const varying = slots.filter((slot) => options?.some(({ percept }) => percept[slot] !== usual![slot]));
  const named = varying.length > 0 || style === 'terse' ? varying : slots;
  if (varying.length <= SLOTS_NAMED) return (percept) => perceptText(model, named, percept, SLOTS_NAMED);
  return (percept) => {
    const unusual = varying.filter((slot) => percept[slot] !== usual![slot]);
    return unusual.length === 0 ? 'the likeliest' : `but ${perceptText(model, unusual, percept, SLOTS_NAMED)}`;
  };
}

export function likeliestFirst(options: readonly LikelyPercept[]): LikelyPercept[] {
  return options.toSorted((a, b) => b.probability - a.probability);
}
