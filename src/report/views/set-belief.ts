// A belief that the user sets, as joint tables over a few variables each. They replace those variables' lines in the
// model's `initial`, so a variable that is not set still depends on its parents there.
import { numberingOf, valueAt } from '../../model/flat-numbering.ts';
import { distributionOf, jointSize, type Model, uniformOver, type Variable } from '../../model/model.ts';
import { currentSlot } from '../../model/slot.ts';
import { tabulate } from '../../model/table.ts';
import { sum } from '../../model/vector-math.ts';
import { marginalOf } from '../../monitor/belief.ts';
import { priorNetwork } from '../../monitor/inference/initial-network.ts';
import { projectedBelief } from '../../monitor/projected.ts';
import { conditionText } from '../../present/conditions.ts';
import { unlessTooLarge } from '../../support/errors.ts';

/** More probabilities than this are not worth typing. */
const MAX_JOINED_CELLS = 64;

export interface SetTable {
  /** Names, unlike indices, outlive an edit of the model. */
  readonly names: readonly string[];
  /** By joint value, the last variable fastest. They sum to 1. */
  readonly probabilities: readonly number[];
  /** The cells that the user has entered. */
  readonly entered: readonly number[];
}

function indexOf({ states }: Model, name: string): number {
  return states.findIndex((state) => state.name === name);
}

function variablesOf(model: Model, { names }: SetTable): Variable[] {
  return names.map((name) => model.states[indexOf(model, name)]);
}

export function fits(model: Model, table: SetTable): boolean {
  const variables = variablesOf(model, table);
  return variables.every(Boolean) && jointSize(variables) === table.probabilities.length;
}

export function canJoin(table: SetTable, { values }: Variable): boolean {
  return table.probabilities.length * values.length <= MAX_JOINED_CELLS;
}

export function cellTexts(model: Model, table: SetTable): string[] {
  const variables = variablesOf(model, table);
  const numbering = numberingOf(variables);
  return table.probabilities.map((_, cell) =>
    variables.map((variable, at) => conditionText(variable, valueAt(numbering, cell, at))).join(', '),
  );
}

/** A copy of the model that starts from the tables. */
export function startingFrom(model: Model, tables: readonly SetTable[]): Model {
  const initial = [...model.initial];
  for (const table of tables) {
    const indices = table.names.map((name) => indexOf(model, name));
    const variables = variablesOf(model, table);
    const sizes = variables.map(({ values }) => values.length);
    indices.forEach((variable, place) => {
      const width = jointSize(variables.slice(place + 1));
      initial[variable] = tabulate(indices.slice(0, place).map(currentSlot), sizes.slice(0, place), (_, row) => {
        const weights = variables[place].values.map((_, value) => {
          const first = (row * sizes[place] + value) * width;
          return sum(table.probabilities.slice(first, first + width));
        });
        return sum(weights) > 0 ? distributionOf(weights) : uniformOver(sizes[place]);
      });
    });
  }
  return { ...model, initial };
}

/** A table for one more variable, with the probabilities that it has so far. */
export function tableFor(model: Model, tables: readonly SetTable[], name: string): SetTable {
  const variable = indexOf(model, name);
  const marginal = unlessTooLarge(() =>
    marginalOf(model, projectedBelief(priorNetwork(model, startingFrom(model, tables))), [variable]),
  );
  const probabilities = [...(marginal ?? uniformOver(model.states[variable].values.length).probabilities)];
  return { names: [name], probabilities, entered: [] };
}

/** The two begin as independent. */
export function joined(first: SetTable, second: SetTable): SetTable {
  const probabilities = first.probabilities.flatMap((own) => second.probabilities.map((other) => own * other));
  return { names: [...first.names, ...second.names], probabilities, entered: [] };
}

/** The cells that were not entered make up the sum. Those that were give way only where that is not enough. */
export function withProbability(table: SetTable, cell: number, wanted: number): SetTable {
  if (table.probabilities.length === 1) return table;
  const probabilities = table.probabilities.with(cell, Math.min(1, Math.max(0, wanted)));
  const spread = (cells: readonly number[], share: number): void => {
    const before = sum(cells.map((other) => probabilities[other]));
    for (const other of cells)
      probabilities[other] = share * (before > 0 ? probabilities[other] / before : 1 / cells.length);
  };
  const held = table.entered.filter((other) => other !== cell);
  const free = [...probabilities.keys()].filter((other) => other !== cell && !held.includes(other));
  const rest = 1 - probabilities[cell];
  const left = free.length === 0 ? 0 : Math.max(0, rest - sum(held.map((other) => probabilities[other])));
  spread(free, left);
  if (left === 0) spread(held, rest);
  return { ...table, probabilities, entered: [...held, cell] };
}
