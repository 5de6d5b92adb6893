import type { Solution } from '../analysis/result.ts';
import { jointSize, type Model } from '../model/model.ts';
import { hasRightDigits, valueError } from '../model/precision.ts';
import { hasTerms, type Stage } from '../model/value-function.ts';
import { counted } from '../support/words.ts';
import { boundText, bracketText, numberText } from './numbers.ts';

/** `Optimal value 12.1`. A cost model shows its cost, and a value that is not proved optimal is not called so. */
export function valueText({ objective }: Model, solution: Solution): string {
  const { value, valueInterval, upper, method, complete, valueFunction } = solution;
  if (value === null) return 'Not solved up to the initial belief';
  const noun = objective === 'cost' ? 'cost' : 'value';
  const sign = objective === 'cost' ? -1 : 1;
  if (valueInterval !== undefined) return `Measured ${earningsText({ objective }, value, valueInterval)}`;
  if (upper !== null) {
    const [least, most] = sign > 0 ? [value, upper] : [-upper, -value];
    return `Optimal ${noun} ${bracketText(least, most)}${method === 'mdp' ? '' : ' (point-based)'}`;
  }
  if (valueFunction.origin !== 'exact') {
    return `The ${method === 'point' ? 'point-based' : 'imported'} policy states the ${noun} ${numberText(sign * value)}`;
  }
  const error = valueError(valueFunction);
  const slack = complete && hasRightDigits(value, error) ? '' : ` ± ${boundText(error + printingError(value), 2)}`;
  return `Optimal ${noun} ${numberText(sign * value)}${slack}`;
}

/** `cost 62.3 (95 % interval 61.6 to 63)`, for the mean of an agent's runs. */
export function earningsText(
  { objective }: Pick<Model, 'objective'>,
  mean: number,
  [low, high]: readonly [number, number],
): string {
  const [noun, ...figures] =
    objective === 'cost' ? (['cost', -mean, -high, -low] as const) : (['value', mean, low, high] as const);
  // Two digits of the interval's width are all that the runs can tell.
  const telling = Math.ceil(Math.log10(Math.abs(mean) / (high - low))) + 2;
  const [middle, least, most] = figures.map((figure) => numberText(figure, Math.max(2, Math.min(6, telling || 0))));
  return `${noun} ${middle} (95 % interval ${least} to ${most})`;
}

function printingError(value: number): number {
  return Math.abs(value - Number(numberText(value)));
}

/** `3 stages to go`. */
export function stageText({ stagesToGo }: Stage): string {
  return stagesToGo === null ? 'every stage' : `${counted(stagesToGo, 'stage')} to go`;
}

export function blockCount({ sets }: Stage): number {
  return sets.reduce((count, set) => count + set.blockCount, 0);
}

/** What a vector has one number for. */
export function columnNoun({ sets }: Stage): 'block' | 'term' {
  return hasTerms(sets[0]) ? 'term' : 'block';
}

/** `3 blocks of 32 states`, or `200 terms for 1,024 states`. */
export function blocksText(model: Model, stage: Stage): string {
  const noun = columnNoun(stage);
  return `${counted(blockCount(stage), noun)} ${noun === 'term' ? 'for' : 'of'} ${counted(jointSize(model.states), 'state')}`;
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
