import type { Address } from '../memory/heap.ts';
import { WHOLE } from '../memory/workspace.ts';
import type { Cell } from './cell.ts';
import type { Choice } from './plan-set.ts';
import type { Space } from './space.ts';

/** The value, in every hidden state, of taking the action and then following the successors. It is `space.vector`. */
export function planVector(
  { steps, machine, vector, discount: own }: Space,
  { visible, size }: Cell,
  { action, shape, successors }: Choice<{ readonly values: Address }>,
  discount = own,
): Address {
  const { kernel, workspace, heap } = machine;
  const step = steps.of(visible, action);
  machine.spend(150 + 6 * successors.length);
  if (successors.length === 0) {
    heap.copyFloats(vector, step.rewards, size);
    return vector;
  }
  workspace.writeShape(shape);
  for (let leaf = 0; leaf < successors.length; leaf++) workspace.setSuccessor(leaf, successors[leaf].values);
  kernel.pull(step.transition.address, step.sensorList, vector);
  kernel.addScaled(vector, step.rewards, discount, vector, size);
  return vector;
}

/** Calls `visit` for each next belief of a choice that has weight. Each lasts until the next expansion. */
export function forEachChild<Successor>(
  { steps, machine }: Space,
  { visible, next }: Cell,
  { action, shape, successors }: Choice<Successor>,
  belief: Address,
  visit: (successor: Successor, child: Address) => void,
): void {
  if (next === null) return;
  const { kernel, workspace } = machine;
  const step = steps.of(visible, action);
  workspace.writeShape(shape);
  kernel.expand(belief, step.address, next.address, -1);
  for (let leaf = 0; leaf < successors.length; leaf++) {
    if (machine.whole(workspace.leaf(leaf), WHOLE.count) > 0) visit(successors[leaf], workspace.leaf(leaf));
  }
  machine.spend(100 + 20 * successors.length);
}
