import { countText } from '../support/words.ts';

const DIGITS = 6;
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

/** Joins at most `limit` items, and counts the rest. */
export function someOf(items: readonly string[], limit: number, separator = ', '): string {
  if (items.length <= limit + 1) return items.join(separator);
  return `${items.slice(0, limit).join(separator)} and ${countText(items.length - limit)} more`;
}
