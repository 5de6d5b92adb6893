import type { Model } from '../../../model/model.ts';
import { transitionOrder, variablesRead } from '../../../model/network.ts';
import type { Table } from '../../../model/table.ts';

/** The part of an action's network that one backup needs. */
export interface ActionScope {
  readonly action: number;
  /** The terms of the expected reward, over current slots. */
  readonly rewards: readonly Table<number>[];
  /** The next values that matter, parents first. */
  readonly moved: readonly number[];
  /** Those of them that the agent sees. */
  readonly visible: readonly number[];
  /** The observation variables that depend on the state. */
  readonly sensed: readonly number[];
  /** The current values that all these and the action's condition read. */
  readonly read: readonly number[];
}

interface Lookahead {
  /** The variables that the next stage tests. */
  readonly variables: readonly number[];
  /** False where no later stage has a choice to make, so that nothing is gained by learning. */
  readonly learns: boolean;
}

export function actionScope(
  model: Model,
  index: number,
  rewards: readonly Table<number>[],
  { variables, learns }: Lookahead,
): ActionScope {
  const action = model.actions[index];
  const isVisible = (variable: number): boolean => model.states[variable].visible;
  const parents = (table: Table<unknown> | null): number[] => [
    ...variablesRead(table, 'current'),
    ...variablesRead(table, 'next'),
  ];
  const sensed = [...action.sensors.keys()].filter((sensor) => learns && parents(action.sensors[sensor]).length > 0);
  // A visible variable with a hidden parent acts as a sensor, even if no reward depends on it.
  const telling = [...model.states.keys()].filter(
    (variable) => learns && isVisible(variable) && !parents(action.transitions[variable]).every(isVisible),
  );
  const sensorParents = sensed.flatMap((sensor) => parents(action.sensors[sensor]));
  const moved = transitionOrder(action, [...variables, ...sensorParents, ...telling]);
  const read = [
    ...variablesRead(action.when ?? null, 'current'),
    ...rewards.flatMap((term) => variablesRead(term, 'current')),
    ...moved.flatMap((variable) => {
      const transition = action.transitions[variable];
      return transition === null ? [variable] : variablesRead(transition, 'current');
    }),
  ];
  return { action: index, rewards, moved, visible: moved.filter(isVisible), sensed, read: [...new Set(read)] };
}
