import { DiagramStore } from '../../../model/diagram-store.ts';
import { dot } from '../../../model/vector-math.ts';
import { expectAfterAction } from '../../../model/expectation.ts';
import { type Action, type Model, slotSize } from '../../../model/model.ts';
import { slotKind } from '../../../model/slot.ts';
import type { Table } from '../../../model/table.ts';
import { slotOrder } from '../../../model/variable-order.ts';
import type { Deadline } from '../../../support/deadline.ts';

/** The action's reward terms, each as its expectation over next values and observations. */
export function expectedRewardTerms(model: Model, action: Action, deadline: Deadline): Table<number>[] {
  return action.rewards.map((term) => {
    if (term.nodes.every(({ slot }) => slotKind(slot) === 'current')) return term;
    const store = new DiagramStore({ sizeOf: (slot) => slotSize(model, slot), order: slotOrder(model), deadline });
    const reward = store.fromTable(term, (value) => store.constant(value));
    return store.toTable(expectAfterAction({ store, mix: dot }, model, action, reward));
  });
}
