const DIGITS = 6;
const ROUNDING = 1e-12;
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

/** Whether `bracketText` has two ends to show. */
export function isWide(least: number, most: number): boolean {
  return bracketText(least, most).startsWith('between');
}

export function percentText(share: number): string {
  return `${Math.floor(1000 * share + 1e-6) / 10} %`;
}

/** For a loss, a distance or a probability, where a tiny figure is only what rounding left of 0. */
export function withoutRounding(figure: number): number {
  return Math.abs(figure) < ROUNDING ? 0 : figure;
}

export function distanceText(distance: number): string {
  return numberText(withoutRounding(distance), 4);
}

/** `0.31 (0.28 to 0.34)`, where a heading or a key says that the brackets hold a 95 % interval. */
export function meanText(mean: number, [low, high]: readonly number[], digits = 4): string {
  return `${numberText(mean, digits)} (${numberText(low, digits)} to ${numberText(high, digits)})`;
}
