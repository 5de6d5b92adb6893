import type { Solution } from '../analysis/result.ts';
import { jointSize, type Model } from '../model/model.ts';
import { hasRightDigits, valueError } from '../model/precision.ts';
import { hasTerms, type Stage } from '../model/value-function.ts';
import { counted } from '../support/words.ts';
import { boundText, bracketText, isWide, lowerBoundText, numberText } from './numbers.ts';

/** Few enough that a bracket fits in a lens. */
const BRIEF_DIGITS = 4;
/** Those digits give a bracket's width to about a tenth, if it is this share of its ends. */
const WIDE_SHARE = 0.01;

/** What turns a value into a figure as the model states it: a cost model shows costs. */
export function signOf({ objective }: Pick<Model, 'objective'>): 1 | -1 {
  return objective === 'cost' ? -1 : 1;
}

export function valueNoun({ objective }: Pick<Model, 'objective'>): 'cost' | 'value' {
  return objective === 'cost' ? 'cost' : 'value';
}

/** A value that is not proved optimal is not called so. */
function valueName(model: Model, { valueInterval, upper, valueFunction }: Solution): string {
  const kind = valueInterval ? 'Measured' : upper !== null || valueFunction.origin === 'exact' ? 'Optimal' : 'Stated';
  return `${kind} ${valueNoun(model)}`;
}

/** `Optimal value 12.1`. */
export function valueText(model: Model, solution: Solution): string {
  const { value, valueInterval, upper, method, valueFunction } = solution;
  if (value === null) return 'Not solved up to the initial belief';
  if (valueInterval !== undefined) return `Measured ${earningsText(model, value, valueInterval)}`;
  if (upper !== null)
    return `${valueName(model, solution)} ${bracketText(...inOwnSense(model, [value, upper]), bracketDigits(value, upper))}`;
  if (valueFunction.origin === 'exact') return valueBriefly(model, solution);
  const stated = `${valueNoun(model)} ${valueFigure(model, solution)}`;
  return `The ${method === 'point' ? 'point-based' : 'imported'} policy states the ${stated}`;
}

/** For a lens or the status bar. */
export function valueBriefly(model: Model, solution: Solution): string {
  return solution.value === null ? 'Not solved' : `${valueName(model, solution)} ${valueFigure(model, solution)}`;
}

/** `12.1`, `0.99 to 1.21` for a bracket, or `62.3 ± 0.7` for a mean or a coarse solution. It must have a value. */
export function valueFigure(model: Model, solution: Solution): string {
  const { valueInterval, upper, complete, valueFunction } = solution;
  const value = solution.value!;
  const own = signOf(model) * value;
  if (valueInterval !== undefined) {
    const [low, high] = valueInterval;
    return `${numberText(own, tellingDigits(value, valueInterval))} ± ${boundText(Math.max(high - value, value - low), 2)}`;
  }
  if (upper !== null) {
    const [least, most] = inOwnSense(model, [value, upper]);
    if (!isWide(least, most)) return bracketText(least, most);
    return `${lowerBoundText(least, BRIEF_DIGITS)} to ${boundText(most, BRIEF_DIGITS)}`;
  }
  const error = valueError(valueFunction);
  const isSharp = valueFunction.origin !== 'exact' || (complete && hasRightDigits(value, error));
  return numberText(own) + (isSharp ? '' : ` ± ${boundText(error + printingError(value), 2)}`);
}

/** A range of values, as costs where the model states costs. */
export function inOwnSense(
  { objective }: Pick<Model, 'objective'>,
  [least, most]: readonly [number, number],
): [number, number] {
  return objective === 'cost' ? [-most, -least] : [least, most];
}

/** `cost 62.3 (95 % interval 61.6 to 63)`, for the mean of an agent's runs. */
export function earningsText(
  model: Pick<Model, 'objective'>,
  mean: number,
  interval: readonly [number, number],
): string {
  const own = signOf(model) * mean;
  const digits = tellingDigits(mean, interval);
  const [middle, least, most] = [own, ...inOwnSense(model, interval)].map((figure) => numberText(figure, digits));
  return `${valueNoun(model)} ${middle} (95 % interval ${least} to ${most})`;
}

/** Those of `valueFigure` where they tell the ends well apart, and otherwise all. */
export function bracketDigits(lower: number, upper: number): number | undefined {
  return upper - lower > WIDE_SHARE * Math.max(Math.abs(lower), Math.abs(upper)) ? BRIEF_DIGITS : undefined;
}

/** Two digits of the interval's width are all that the runs can tell. */
function tellingDigits(mean: number, [low, high]: readonly [number, number]): number {
  return Math.max(2, Math.min(6, Math.ceil(Math.log10(Math.abs(mean) / (high - low))) + 2 || 0));
}

function printingError(value: number): number {
  return Math.abs(value - Number(numberText(value)));
}

/** `3 stages to go`. */
export function stageText({ stagesToGo }: Stage): string {
  return stagesToGo === null ? 'every stage' : `${counted(stagesToGo, 'stage')} to go`;
}

export function columnCount({ sets }: Stage): number {
  return sets.reduce((count, set) => count + set.blockCount, 0);
}

/** The heading over a column count. */
export function columnsTitle({ sets }: Stage): 'Blocks' | 'Terms' {
  return hasTerms(sets[0]) ? 'Terms' : 'Blocks';
}

/** `over 32 states in 3 blocks`, or `each a sum of up to 200 terms`. It follows a count of vectors. */
export function columnsText(model: Model, stage: Stage): string {
  if (hasTerms(stage.sets[0])) return `each a sum of up to ${counted(columnCount(stage), 'term')}`;
  return `over ${counted(jointSize(model.states), 'state')} in ${counted(columnCount(stage), 'block')}`;
}

/** `5 variables, 32 states, 10 actions, horizon 7`. */
export function modelText({ states, actions, horizon, discount }: Model): string {
  return [
    counted(states.length, 'variable'),
    counted(jointSize(states), 'state'),
    counted(actions.length, 'action'),
    horizon === null ? 'infinite horizon' : `horizon ${horizon}`,
    ...(discount === 1 ? [] : [`discount ${discount}`]),
  ].join(', ');
}
