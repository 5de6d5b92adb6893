// Arithmetic on independent draws, as in `sum(i in 1..N: bernoulli(...))` or `max(0, Stock - poisson(2))`.
//
// A sum is kept as the list of its draws, and its probabilities are found only when they are needed. Sums of the same
// draws are then one leaf of a diagram whatever their order, so N draws with two different chances give N + 1 leaves.
// Probabilities that were worked out at each addition would differ in their last digits, and the leaves would not meet.

import type { AstNode } from 'langium';
import { binomialProbabilities, poissonProbabilities } from '../../support/counts.ts';
import { lookUpOrMake } from '../../support/memo.ts';
import { excerpt } from '../../support/words.ts';
import type { Row } from '../syntax/rows.ts';
import { spanOf, textOf } from '../syntax/spans.ts';
import { STEPS } from '../work.ts';
import type { Site } from './context.ts';
import { Fault, finite } from './values.ts';

/**
 * The probability of each value that can occur, even where it underflows to 0. The endless tail of a Poisson
 * distribution is the value Infinity with probability 0, which arithmetic carries along and `min` takes away.
 */
type Outcomes = ReadonlyMap<number, number>;

/** Poisson draws are kept as their rates, which add up. `id` is the same for equal draws within a line. */
type Draw = { readonly id: number } & ({ readonly rate: number } | { readonly outcomes: Outcomes });

/** A number plus some independent draws. */
export class RandomNumber {
  readonly offset: number;
  /** In the order of their ids, each as often as it is drawn. */
  readonly draws: readonly Draw[];
  /** Once they have been needed. */
  outcomes: Outcomes | Fault | undefined;

  constructor(offset: number, draws: readonly Draw[]) {
    this.offset = offset;
    this.draws = draws;
  }
}

/** What an expression gives at one joint value of the variables. */
export type Operand = Row['result'] | RandomNumber;

type Quantity = number | RandomNumber;
export type Calculation = (a: number, b: number) => number;

export const plus: Calculation = (a, b) => a + b;

/** The cost of the pairs that give them covers this many distinct values. */
const FEW_OUTCOMES = 1_000;

const TOO_MUCH_WORK =
  'Draws are added up once for each mix of their chances. Let fewer of the chances differ, or make the counts smaller.';

function spend({ lowering: { work } }: Site, steps: number): void {
  work.advise(TOO_MUCH_WORK);
  work.spend(steps);
}

export function binomial(site: Site, trials: number, chance: number): Quantity {
  if (chance === 0 || chance === 1) return trials * chance;
  spend(site, STEPS.trialPair * trials ** 2);
  return drawFrom(site, new Map(binomialProbabilities(trials, chance).entries()));
}

export function poisson({ randomNumbers }: Site, rate: number): Quantity {
  if (rate === 0) return 0;
  return lookUpOrMake(randomNumbers, `rate ${rate}`, () => new RandomNumber(0, [{ id: randomNumbers.size, rate }]));
}

function drawFrom(site: Site, outcomes: Outcomes): Quantity {
  if (outcomes.size === 1) return [...outcomes.keys()][0];
  spend(site, STEPS.distribution + STEPS.probability * outcomes.size);
  const { randomNumbers } = site;
  const key = `outcomes ${[...outcomes].join()}`;
  return lookUpOrMake(randomNumbers, key, () => new RandomNumber(0, [{ id: randomNumbers.size, outcomes }]));
}

/** The operation on two numbers, either of which may be drawn from a distribution. `node` is blamed for a mistake. */
export function calculate(
  site: Site,
  node: AstNode,
  left: Operand,
  right: Operand,
  operation: Calculation,
): Quantity | Fault {
  if (typeof left === 'number' && typeof right === 'number') return finite(operation(left, right), node);
  const [a, b] = [quantityOf(site, node, left), quantityOf(site, node, right)];
  if (a instanceof Fault) return a;
  if (b instanceof Fault) return b;
  if (operation === plus) return add(site, node, a, b);
  const outcomes = combine(site, node, outcomesOf(site, node, a), outcomesOf(site, node, b), operation);
  return outcomes instanceof Fault ? outcomes : drawFrom(site, outcomes);
}

/** Among draws, true counts as 1 and false as 0. */
function quantityOf(site: Site, node: AstNode, operand: Operand): Quantity | Fault {
  if (operand instanceof RandomNumber) return operand;
  const refuse = (reason: string): Fault =>
    new Fault('type', spanOf(node), (when) => `${excerpt(textOf(node))} cannot be calculated${when}: ${reason}.`);
  const list = typeof operand === 'object' ? operand : { values: [operand], probabilities: [1] };
  if (!list?.values) return refuse('a distribution in it must name its values, as uniform(1, 2, 3) does');
  const outcomes = new Map<number, number>();
  for (const [at, value] of list.values.entries()) {
    if (typeof value === 'string') return refuse(`${value} is a named value, not a number`);
    if (list.probabilities[at] > 0) addTo(outcomes, Number(value), list.probabilities[at]);
  }
  return drawFrom(site, outcomes);
}

function addTo(outcomes: Map<number, number>, value: number, probability: number): void {
  outcomes.set(value, (outcomes.get(value) ?? 0) + probability);
}

function add(site: Site, node: AstNode, left: Quantity, right: Quantity): Quantity | Fault {
  const [a, b] = [left, right].map((side) => (typeof side === 'number' ? new RandomNumber(side, []) : side));
  const offset = finite(a.offset + b.offset, node);
  const draws = a.draws.concat(b.draws).sort((one, other) => one.id - other.id);
  if (offset instanceof Fault || draws.length === 0) return offset;
  spend(site, STEPS.distribution + draws.length);
  const key = `sum ${offset} ${draws.map(({ id }) => id).join()}`;
  return lookUpOrMake(site.randomNumbers, key, () => new RandomNumber(offset, draws));
}

export function outcomesOf(site: Site, node: AstNode, quantity: Quantity): Outcomes | Fault {
  if (typeof quantity === 'number') return new Map([[quantity, 1]]);
  if (quantity.outcomes !== undefined) return quantity.outcomes;
  let outcomes = outcomesOf(site, node, quantity.offset);
  let rate = 0;
  for (const draw of quantity.draws) {
    if ('rate' in draw) rate += draw.rate;
    else outcomes = combine(site, node, outcomes, draw.outcomes, plus);
  }
  if (rate > 0) {
    spend(site, STEPS.probability * rate);
    outcomes = combine(site, node, outcomes, new Map(poissonProbabilities(rate).entries()).set(Infinity, 0), plus);
  }
  if (!(outcomes instanceof Fault)) spend(site, STEPS.outcome * outcomes.size);
  return (quantity.outcomes = outcomes);
}

function combine(
  site: Site,
  node: AstNode,
  left: Outcomes | Fault,
  right: Outcomes | Fault,
  operation: Calculation,
): Outcomes | Fault {
  if (left instanceof Fault) return left;
  if (right instanceof Fault) return right;
  spend(site, STEPS.outcomePair * left.size * right.size);
  const outcomes = new Map<number, number>();
  for (const [a, chanceOfA] of left) {
    const before = outcomes.size;
    for (const [b, chanceOfB] of right) {
      const isTail = !Number.isFinite(a) || !Number.isFinite(b);
      const value = isTail ? operation(a, b) : finite(operation(a, b), node);
      if (value instanceof Fault) return value;
      if (!Number.isNaN(value)) addTo(outcomes, value, chanceOfA * chanceOfB);
    }
    // A product can have as many values as there are pairs, and each takes memory.
    if (outcomes.size > FEW_OUTCOMES) spend(site, STEPS.probability * (outcomes.size - before));
  }
  return outcomes;
}
