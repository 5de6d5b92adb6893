import type { Address } from '../memory/heap.ts';
import { WHOLE } from '../memory/workspace.ts';
import { TUNING } from '../tuning.ts';
import type { Cell, Point } from './cell.ts';
import type { Space } from './space.ts';

/** A bound on the value of taking the action. */
export function actionUpper({ steps, machine, discount }: Space, cell: Cell, belief: Address, action: number): number {
  const step = steps.of(cell.visible, action);
  machine.spend(60);
  return machine.kernel.actionUpper(belief, step.address, cell.next?.address ?? 0, discount, TUNING.sensors.fineShare);
}

/**
 * Lowers the bound at a point, and returns the most promising of the cell's actions, by its place among them. Old
 * bounds on actions stay valid, so only one that leads is brought up to date.
 */
export function backUpUpper(space: Space, point: Point): number {
  const { machine, meter } = space;
  const { cell, belief } = point;
  const stale = new Set(cell.actions.keys());
  const isPaired = machine.whole(belief, WHOLE.count) >= TUNING.search.pairedUppersFrom;
  let leader = leaderAt(space, point);
  while (stale.delete(leader) && !meter.exhausted) {
    const choices = [leader];
    if (isPaired && stale.size > 0) {
      choices.push(
        [...stale].reduce((one, other) => (upperOf(space, point, other) > upperOf(space, point, one) ? other : one)),
      );
      stale.delete(choices[1]);
    }
    renew(space, point, choices);
    leader = leaderAt(space, point);
  }
  if (point.tooth === 0 && upperOf(space, point, leader) < cell.upper.valueAt(belief)) cell.upper.addTooth(point);
  machine.spend(200);
  return leader;
}

function renew(space: Space, point: Point, choices: readonly number[]): void {
  const { machine, steps, discount } = space;
  const { cell, belief, uppers } = point;
  machine.workspace.setSteps(choices.map((choice) => steps.of(cell.visible, cell.actions[choice])));
  machine.kernel.actionUppers(belief, choices.length, cell.next?.address ?? 0, discount, TUNING.sensors.fineShare);
  choices.forEach((choice, at) => {
    machine.heap.f64[(uppers >> 3) + choice] = Math.min(
      upperOf(space, point, choice),
      machine.workspace.valueOfStep(at),
    );
  });
  machine.spend(200);
}

export function upperOf({ machine }: Space, { uppers }: Point, choice: number): number {
  return machine.heap.f64[(uppers >> 3) + choice];
}

export function leaderAt(space: Space, point: Point): number {
  let leader = 0;
  for (let choice = 1; choice < point.cell.actions.length; choice++) {
    if (upperOf(space, point, choice) > upperOf(space, point, leader)) leader = choice;
  }
  return leader;
}
