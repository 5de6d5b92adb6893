import { countText } from '../support/words.ts';

const DIGITS = 6;
/** In characters. */
const LONGEST_LIST = 200;
/** A figure this close to a shorter one differs from it only by the solver's tolerances. */
const NOISE_SHARE = 1e-7;

export function numberText(value: number, digits = DIGITS): string {
  const rounded = Number(value.toPrecision(digits));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e12);
  return isPlain ? String(rounded) : rounded.toExponential().replace('e+', 'e');
}

/** Rounded up, so that a bound as shown is still one. */
export function boundText(value: number, digits = DIGITS): string {
  if (value === 0) return '0';
  const unit = 10 ** (Math.floor(Math.log10(Math.abs(value))) + 1 - digits);
  return numberText(Math.ceil((value - Math.abs(value) * NOISE_SHARE) / unit) * unit, digits);
}

/** Rounded down, for a lower bound. */
export function lowerBoundText(value: number, digits = DIGITS): string {
  return numberText(-Number(boundText(-value, digits)), digits);
}

/** `between 1.5 and 2`, or one number where both ends round to it. */
export function bracketText(least: number, most: number, digits = DIGITS): string {
  const [lower, upper] = [lowerBoundText(least, digits), boundText(most, digits)];
  if (numberText(least, digits) === numberText(most, digits)) return numberText(least, digits);
  return lower === upper ? lower : `between ${lower} and ${upper}`;
}

export function percentText(share: number): string {
  return `${Math.floor(1000 * share + 1e-6) / 10} %`;
}

/** How many of a list to show: up to `limit`, as far as they fit in a line or two, and at least one. */
export function countToShow(items: readonly string[], limit: number): number {
  // To count a single item would be no shorter than to show it.
  const wanted = items.length <= limit + 1 ? items.length : limit;
  let [count, length] = [0, 0];
  while (count < wanted && (length += items[count].length + 2) <= LONGEST_LIST) count++;
  return Math.min(items.length, Math.max(1, count));
}

/** Joins some of the items, and counts the rest. */
export function someOf(items: readonly string[], limit: number, separator = ', '): string {
  const count = countToShow(items, limit);
  return items.slice(0, count).join(separator) + moreText(items.length - count);
}

export function moreText(count: number): string {
  return count === 0 ? '' : ` and ${countText(count)} more`;
}

/** A distance between beliefs. Below 1e-12 it is only rounding. */
export function distanceText(distance: number): string {
  return numberText(distance < 1e-12 ? 0 : distance, 4);
}
