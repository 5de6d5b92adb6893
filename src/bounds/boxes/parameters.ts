// The parameters of a projected belief. Each conditional probability along the junction tree is cut into choices
// between two halves of a variable's values, so that every parameter ranges from 0 to 1 whatever the others are.

import type { Marginal } from '../../model/approximation.ts';
import { type Numbering, valueAt } from '../../model/flat-numbering.ts';
import type { Model } from '../../model/model.ts';
import { sumAt } from '../../model/vector-math.ts';
import { storedTables } from '../../monitor/approximations/projection.ts';

/** The probability of the states `yes`, given that the state is among `yes` or `no`. Projection does not change it. */
export interface Parameter {
  readonly yes: readonly number[];
  readonly no: readonly number[];
}

/** A range for each parameter. */
export interface Box {
  readonly lows: readonly number[];
  readonly highs: readonly number[];
}

/** The marginals hold only variables that `states` numbers. */
export function parametersOf(model: Model, states: Numbering, marginals: readonly Marginal[]): Parameter[] {
  const parameters: Parameter[] = [];
  const halve = (among: readonly number[], variable: number, from: number, to: number): void => {
    if (to - from < 2) return;
    const middle = (from + to) >> 1;
    const yes = among.filter((state) => valueAt(states, state, variable) >= middle);
    const no = among.filter((state) => valueAt(states, state, variable) < middle);
    parameters.push({ yes, no });
    halve(no, variable, from, middle);
    halve(yes, variable, middle, to);
  };
  const byValue = (groups: readonly number[][], variable: number): number[][] =>
    groups.flatMap((group) =>
      model.states[variable].values.map((_, value) =>
        group.filter((state) => valueAt(states, state, variable) === value),
      ),
    );

  for (const { given, heads } of storedTables(model, marginals)) {
    if (!states.variables.includes(heads[0])) continue;
    let groups = given.reduce(byValue, [[...Array(states.count).keys()]]);
    for (const variable of heads) {
      for (const group of groups) halve(group, variable, 0, states.sizes[variable]);
      groups = byValue(groups, variable);
    }
  }
  return parameters;
}

export function wholeBox(parameters: readonly Parameter[]): Box {
  return { lows: parameters.map(() => 0), highs: parameters.map(() => 1) };
}

export function widthsOf({ lows, highs }: Box): number[] {
  return highs.map((high, side) => high - lows[side]);
}

export function halvesOf({ lows, highs }: Box, side: number): Box[] {
  const middle = (lows[side] + highs[side]) / 2;
  return [
    { lows, highs: highs.with(side, middle) },
    { lows: lows.with(side, middle), highs },
  ];
}

/** The box of a given width around the belief's parameters. One that has no value may take any. */
export function boxAround(parameters: readonly Parameter[], belief: Float64Array, width: number): Box {
  const values = parameters.map(({ yes, no }) => sumAt(belief, yes) / (sumAt(belief, yes) + sumAt(belief, no)));
  return {
    lows: values.map((value) => (Number.isNaN(value) ? 0 : Math.max(0, value - width / 2))),
    highs: values.map((value) => (Number.isNaN(value) ? 1 : Math.min(1, value + width / 2))),
  };
}

/** Rows whose product with a belief is at least 0 where its parameters lie in the box, or have no value. */
export function wallsOf(parameters: readonly Parameter[], { lows, highs }: Box, stateCount: number): Float64Array[] {
  const wall = ({ yes, no }: Parameter, level: number, sign: number): Float64Array => {
    const row = new Float64Array(stateCount);
    for (const state of yes) row[state] = sign * (1 - level);
    for (const state of no) row[state] = -sign * level;
    return row;
  };
  return parameters.flatMap((parameter, side) => [
    ...(lows[side] > 0 ? [wall(parameter, lows[side], 1)] : []),
    ...(highs[side] < 1 ? [wall(parameter, highs[side], -1)] : []),
  ]);
}
