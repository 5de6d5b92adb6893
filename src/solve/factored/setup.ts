// What learning needs of a model, compiled once, as plain data that any thread can take.

import type { Marginal } from '../../model/approximation.ts';
import type { Action, Model } from '../../model/model.ts';
import { slotsRead } from '../../model/network.ts';
import { nextSlot, type Slot, slotKind, slotVariable } from '../../model/slot.ts';
import { mapLeaves, type Table } from '../../model/table.ts';
import { distinctActions, inputBelief } from '../../monitor/local/compiled-monitor.ts';
import { assemble, type Program } from '../../monitor/local/program.ts';
import type { Wire } from '../../monitor/local/scalar-circuit.ts';
import { distinctShortcuts, type Shortcut } from '../../monitor/local/shortcuts.ts';
import { stepNetwork } from '../../monitor/local/step-network.ts';
import { updatesOf } from '../../monitor/local/update.ts';
import { beliefLayout, expectationOf, type WiredBelief } from '../../monitor/local/wired-belief.ts';
import { checkDeadline, type Deadline } from '../../support/deadline.ts';
import { oncePer } from '../../support/memo.ts';
import { termWires } from './term-circuit.ts';
import { decisiveVariables, indicatorOf, type Terms, termsFor } from './terms.ts';
import { sharedSum, worldsOf } from './world-circuit.ts';

/** What an action leads to, as registers of the step. */
export interface Outcome {
  readonly situation: Int32Array;
  /** The reward that the belief expects, and the one that is earned. */
  readonly expected: number;
  readonly earned: number;
  /** Each term's next probability. */
  readonly terms: Int32Array;
}

export interface Setup extends Terms {
  readonly model: Model;
  /** What the agent keeps. */
  readonly scheme: readonly Marginal[];
  /** Whether its belief is then exact, so that the rewards that it expects are right on average. */
  readonly isExact: boolean;
  readonly shortcuts: readonly Shortcut[];
  /** The model's actions that learning tells apart. Of those that are alike in every way, only the first is here. */
  readonly actions: readonly number[];
  /** A run's *situation* is its belief's numbers, and then a 0 or 1 for each value of each state variable. */
  readonly beliefLength: number;
  readonly situationLength: number;
  /**
   * One step of the world and of the monitor, with a part for each action. The inputs are a situation and then uniform
   * random numbers, which all actions share, so that their differences have little noise.
   */
  readonly step: Program;
  readonly outcomes: readonly Outcome[];
  /** From a belief to each term's probability, and then whether each action's `when` holds. */
  readonly reader: Program;
}

export function setupUnder(
  model: Model,
  scheme: readonly Marginal[],
  isSchemeExact: boolean,
  deadline: Deadline,
): Setup {
  const { terms, leadingCount } = termsFor(model);
  const belief = inputBelief(model, scheme);
  const { circuit } = belief;
  const state = model.states.map(({ values }) => circuit.inputs(values.length));
  const situationLength = circuit.inputCount;
  const layout = beliefLayout(model, scheme);
  const [update, worldAfter, expectedReward] = [
    updatesOf(belief, layout),
    worldsOf(model, circuit, state),
    expectedRewardsOf(belief),
  ];
  const { distinct } = distinctActions(model, ({ stages, when, transitions, sensors, rewards }) => [
    JSON.stringify(stages),
    when,
    ...transitions,
    ...sensors,
    ...rewards,
  ]);
  const shortcuts: (readonly Shortcut[])[] = [];
  const outputs = distinct.map((action) => {
    checkDeadline(deadline);
    const { valueAt, reward } = worldAfter(action);
    const updated = update(action, valueAt);
    shortcuts.push(updated.shortcuts);
    const nextState = model.states.flatMap((_, variable) => valueAt(nextSlot(variable)));
    return [
      expectedReward(action),
      reward,
      ...updated.numbers,
      ...nextState,
      ...termWires(model, circuit, layout, updated.numbers, terms),
    ];
  });
  const step = assemble(circuit, outputs);
  const outcomes = step.parts.map(({ outputs: registers }): Outcome => {
    const [[expected, earned], rest] = [registers, registers.subarray(2)];
    return { expected, earned, situation: rest.subarray(0, situationLength), terms: rest.subarray(situationLength) };
  });

  const now = inputBelief(model, scheme);
  const read = [
    ...terms.map((term) => expectationOf(now, indicatorOf(model, term, 1, 0))),
    ...distinct.map(({ when }) => (when === undefined ? now.circuit.one : expectationOf(now, mapLeaves(when, Number)))),
  ];
  const actions = distinct.map((action) => model.actions.indexOf(action));
  const reader = assemble(now.circuit, [read]);
  return {
    model,
    scheme,
    isExact: isSchemeExact && shortcuts.flat().length === 0,
    shortcuts: distinctShortcuts(shortcuts.flat()),
    terms,
    leadingCount,
    actions,
    beliefLength: belief.numbers.length,
    situationLength,
    step,
    outcomes,
    reader,
  };
}

/** Leaves out the terms that add the same to every plan. */
function expectedRewardsOf(belief: WiredBelief): (action: Action) => Wire {
  const isDecisive = decisiveVariables(belief.model);
  const matters = (slot: Slot): boolean => slotKind(slot) === 'observation' || isDecisive[slotVariable(slot)];
  const isNow = (term: Table<number>): boolean => slotsRead(term).every((slot) => slotKind(slot) === 'current');
  const expectedNow = oncePer((term: Table<number>) => expectationOf(belief, term));
  return (action) => {
    const terms = action.rewards.filter((term) => slotsRead(term).every(matters));
    return sharedSum(
      belief.circuit,
      terms.map((term) => (isNow(term) ? expectedNow(term) : expectationOf(stepNetwork(belief, action), term))),
    );
  };
}
