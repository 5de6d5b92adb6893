import { type WeightedStates, dot } from './belief.ts';
import type { Cell, Point } from './cell.ts';
import type { Space } from './space.ts';

/** A bound on the value of taking the action. A remainder is valued as if the agent then saw the state. */
export function actionUpper(space: Space, cell: Cell, belief: WeightedStates, action: number): number {
  const step = space.stepOf(cell.visible, action);
  let future = 0;
  if (cell.next !== null) {
    for (const child of space.expander.expand(belief, step)) {
      const { upper } = cell.next[child.visible];
      future += child.isRemainder ? dot(child, upper.corners) : upper.valueAt(child);
    }
  }
  return dot(belief, step.action.rewards, step.firstState) + space.discount * future;
}

/**
 * Lowers the bound at a point, and returns the most promising of the cell's actions, by its place among them. Old
 * bounds on actions stay valid, so only one that leads is brought up to date.
 */
export function backUpUpper(space: Space, point: Point): number {
  const { cell, belief, actionUppers } = point;
  const fresh = actionUppers.map(() => false);
  let leader = indexOfLargest(actionUppers);
  while (!fresh[leader] && !space.meter.exhausted) {
    actionUppers[leader] = Math.min(actionUppers[leader], actionUpper(space, cell, belief, cell.actions[leader]));
    fresh[leader] = true;
    leader = indexOfLargest(actionUppers);
  }
  const upper = actionUppers[leader];
  if (point.tooth !== null) cell.upper.lower(point.tooth, upper);
  else if (upper < cell.upper.valueAt(belief)) {
    point.tooth = cell.upper.add(belief, upper);
    space.toothed.add(point);
  }
  return leader;
}

export function indexOfLargest(values: readonly number[]): number {
  let largest = 0;
  for (let index = 1; index < values.length; index++) if (values[index] > values[largest]) largest = index;
  return largest;
}
