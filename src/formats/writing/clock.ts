// A horizon, and actions that depend on the stage, as part of the state. The clock counts the stages to go and stops
// at 0, where nothing more is earned, so the value is the same on any longer horizon, an infinite one included.

import {
  type Action,
  certainly,
  type Conditional,
  isAllowed,
  type Model,
  uniformOver,
  type Variable,
} from '../../model/model.ts';
import { currentSlot, nextSlot, type Slot } from '../../model/slot.ts';
import { constantTable, mapLeaves, type Table, type TableNode, type TableRef, tabulate } from '../../model/table.ts';
import { FpomdpError, TooLargeError } from '../../support/errors.ts';
import { nameGiver } from '../../support/names.ts';

/** Of the stages times the size of all tables. */
const MOST_CLOCKED_CELLS = 10_000_000;

export function isStaged({ actions }: Model): boolean {
  return actions.some(({ stages }) => stages !== null);
}

/** SARSOP allows every action at every stage. One that the model does not allow acts as the first that it does. */
export function standIn({ actions }: Model, stagesToGo: number, action: number): number {
  if (isAllowed(actions[action], stagesToGo)) return action;
  const first = actions.findIndex((other) => isAllowed(other, stagesToGo));
  if (first < 0) throw new FpomdpError(`No action is allowed with ${stagesToGo} stages to go.`);
  return first;
}

/** SARSOP starts from bounds that take about 1 / (1 - discount) sweeps, whatever the clock says. */
const HIGHEST_DISCOUNT = 0.999;

/** The model's discount, or one further from 1 if SARSOP needs that, though so close that `discountCorrection` stays small. */
export function discountBelowOne({ discount, horizon }: Model): number {
  const lowered = 1 - 10 ** -Math.ceil(Math.log10(Math.max(horizon!, 10)));
  return discount <= HIGHEST_DISCOUNT ? discount : Math.min(discount, lowered);
}

/** The factor on a stage's rewards and values that makes up for a lower discount than the model's. */
export function discountCorrection(model: Model, discount: number, stagesToGo: number): number {
  return discount === model.discount ? 1 : (model.discount / discount) ** (model.horizon! - stagesToGo);
}

export interface Clock extends Variable {
  /** It comes after the model's own state variables. */
  readonly slot: Slot;
  /** Its value indices, which are the stages to go. */
  readonly stages: readonly number[];
}

export function clockFor(model: Model): Clock {
  checkSize(model, model.horizon!);
  const stages = Array.from({ length: model.horizon! + 1 }, (_, stagesToGo) => stagesToGo);
  return {
    name: nameGiver([...model.states, ...model.observations].map((variable) => variable.name))('StagesToGo'),
    values: stages.map((stagesToGo) => (stagesToGo === 0 ? 'done' : `togo${stagesToGo}`)),
    slot: currentSlot(model.states.length),
    stages,
  };
}

/** For a model whose actions already move the clock. */
export function withVariable(model: Model, { name, values }: Clock, visible: boolean): Model {
  return {
    ...model,
    states: [...model.states, { name, values, visible }],
    initial: [...model.initial, constantTable(certainly(model.horizon!))],
  };
}

/** The clock is visible, and the discount one that SARSOP takes. */
export function withClock(model: Model): Model {
  const [horizon, discount] = [model.horizon!, discountBelowOne(model)];
  const clock = clockFor(model);
  const { slot, stages } = clock;
  const tick = tabulate([slot], [stages.length], ([stagesToGo]) => certainly(Math.max(0, stagesToGo - 1)));
  const zero = constantTable(0);

  const actions = model.actions.map((action, index): Action => {
    const acting = stages.map((stagesToGo) => model.actions[standIn(model, Math.max(1, stagesToGo), index)]);
    const byStage = (
      tableOf: (one: Action) => Conditional | null,
      absent: () => Conditional,
      at: Slot,
    ): Conditional | null => {
      const tables = acting.map(tableOf);
      if (tables.every((table) => table === tables[0])) return tables[0];
      const filler = absent();
      // An observation sees the clock after it has ticked.
      const shifted = at === slot ? tables : [...tables.slice(1), tables[horizon]];
      return branchOn(
        at,
        shifted.map((table) => table ?? filler),
      );
    };
    const transitions = model.states.map(({ values }, variable) =>
      byStage(
        (one) => one.transitions[variable],
        () => persistence(variable, values.length),
        slot,
      ),
    );
    const sensors = model.observations.map(({ values }, variable) =>
      byStage(
        (one) => one.sensors[variable],
        () => constantTable(uniformOver(values.length)),
        nextSlot(model.states.length),
      ),
    );
    const rewards = [...new Set(acting)].flatMap((one) =>
      one.rewards.map((term) => {
        const at = (stagesToGo: number): Table<number> => {
          if (stagesToGo === 0 || acting[stagesToGo] !== one) return zero;
          const scale = discountCorrection(model, discount, stagesToGo);
          return scale === 1 ? term : mapLeaves(term, (reward) => scale * reward);
        };
        return branchOn(slot, stages.map(at));
      }),
    );
    return { name: action.name, stages: null, transitions: [...transitions, tick], sensors, rewards };
  });
  return withVariable({ ...model, discount, actions }, clock, true);
}

function checkSize({ actions }: Model, horizon: number): void {
  let cells = 0;
  for (const { transitions, sensors, rewards } of actions) {
    cells += transitions.length + sensors.length;
    for (const { nodes, leaves } of rewards) cells += 10 * (nodes.length + leaves.length);
  }
  if (cells * horizon <= MOST_CLOCKED_CELLS) return;
  throw new TooLargeError(
    `The format has no horizon, and ${horizon} stages of this model are too many to count in a state variable.`,
  );
}

function persistence(variable: number, size: number): Conditional {
  return tabulate([currentSlot(variable)], [size], ([value]) => certainly(value));
}

/** `tables[v]` where the slot, which none of them tests, has the value v. */
export function branchOn<Leaf>(slot: Slot, tables: readonly Table<Leaf>[]): Table<Leaf> {
  const nodes: TableNode[] = [];
  const leaves: Leaf[] = [];
  const roots = new Map<Table<Leaf>, TableRef>();
  for (const table of new Set(tables)) {
    const [nodeCount, leafCount] = [nodes.length, leaves.length];
    const moved = (ref: TableRef): TableRef => (ref < 0 ? ref - leafCount : ref + nodeCount);
    for (const node of table.nodes) nodes.push({ slot: node.slot, children: node.children.map(moved) });
    for (const leaf of table.leaves) leaves.push(leaf);
    roots.set(table, moved(table.root));
  }
  const root = nodes.push({ slot, children: tables.map((table) => roots.get(table)!) }) - 1;
  return { root, nodes, leaves };
}
