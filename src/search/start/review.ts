// A second look at the recommendation, once losses have been measured. The search decided on runs of its own, which
// may have been few, and the advice must not contradict the figures that are shown beside it.

import { type MeasuredLoss, RUNS_FOR_INTERVAL } from '../../evaluate/measurements.ts';
import { byCost, type Cost } from './ledger.ts';

/** A scheme within the budget, and its loss from the model's start. */
export interface Measured extends Cost {
  readonly measured: MeasuredLoss;
}

export interface Margins {
  /** The loss that a requirement allows, or null without one. */
  readonly allowed: number | null;
  /** A smaller difference of loss counts for nothing. */
  readonly negligible: number;
}

interface Review<Item> {
  readonly choice: Item;
  /** The runs are too few to tell the choice from one of the others. */
  readonly isUncertain: boolean;
}

/**
 * The advised scheme stays unless another clearly loses less, or costs less and was measured to lose no more. The
 * others must be different schemes, measured against the same baseline.
 */
export function reviewed<Item extends Measured>(
  advised: Item,
  others: readonly Item[],
  { allowed, negligible }: Margins,
): Review<Item> {
  const isAllowed = ({ measured }: Item): boolean => allowed !== null && measured.atMost <= allowed + negligible;
  const isWorse = (one: Item, other: Item): boolean => leastExcess(one.measured, other.measured) > negligible;
  const field = [advised, ...others].filter(({ measured }) => (measured.runs ?? Infinity) >= RUNS_FOR_INTERVAL);
  if (!field.includes(advised)) return { choice: advised, isUncertain: others.length > 0 };

  // The search may have shown on its own runs that a requirement allows its scheme.
  const mayStay = allowed !== null && advised.measured.loss <= allowed + negligible;
  const unbeaten = field.filter(
    (one) => isAllowed(one) || (one === advised && mayStay) || !field.some((other) => isWorse(one, other)),
  );
  const leader = unbeaten.includes(advised)
    ? advised
    : unbeaten.toSorted((a, b) => a.measured.loss - b.measured.loss)[0];
  // Sampled runs never outweigh a certain figure, since they can miss a rare loss.
  const losesNoMore = ({ measured }: Item): boolean =>
    measured.loss <= leader.measured.loss + negligible && (isCertain(measured) || !isCertain(leader.measured));
  const [choice] = [leader, ...unbeaten.filter((one) => losesNoMore(one) || isAllowed(one))].sort(byCost);

  const isEnough = isAllowed(choice) || (isCertain(choice.measured) && choice.measured.loss <= negligible);
  const isClose = (other: Item): boolean =>
    !(choice.measured.exact && other.measured.exact) && !isWorse(other, choice) && !isWorse(choice, other);
  return { choice, isUncertain: !isEnough && [advised, ...others].some((other) => other !== choice && isClose(other)) };
}

/** A monitor that is its own reference loses exactly nothing against itself, which shows nothing. */
function isCertain({ exact, baseline }: MeasuredLoss): boolean {
  return exact && baseline !== 'referenceAgent';
}

/** The low end of an interval on how much more `one` loses. Their common random numbers only make it safer. */
function leastExcess(one: MeasuredLoss, other: MeasuredLoss): number {
  return one.loss - other.loss - Math.hypot(one.loss - one.interval[0], other.interval[1] - other.loss);
}
