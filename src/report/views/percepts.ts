import { type Action, type Model, variableAt } from '../../model/model.ts';
import { currentSlot, type Slot, slotKind, slotVariable } from '../../model/slot.ts';
import { workspaceOf } from '../../monitor/inference/workspace.ts';
import { type Percept, perceivedSlots } from '../../monitor/percept.ts';
import { conditionText, conjunctionText } from '../../present/conditions.ts';

/** What is seen after an action, or with null before the first. */
export function slotsSeen(model: Model, action: Action | null): readonly Slot[] {
  return action === null ? workspaceOf(model).visible.map(currentSlot) : perceivedSlots(model, action);
}

/** `Growl = left`. Visible variables that the action leaves alone are no news. Empty where there is none. */
export function perceptText(model: Model, action: Action | null, percept: Percept): string {
  const isNews = (slot: Slot): boolean => slotKind(slot) !== 'next' || action!.transitions[slotVariable(slot)] !== null;
  const slots = slotsSeen(model, action).filter(isNews);
  return conjunctionText(slots.map((slot) => conditionText(variableAt(model, slot), percept[slot])));
}
