import type { Solution } from '../analysis/result.ts';
import { jointSize, type Model } from '../model/model.ts';
import { hasRightDigits, valueError } from '../model/precision.ts';
import { hasTerms, type Stage } from '../model/value-function.ts';
import { counted } from '../support/words.ts';
import { boundText, bracketText, lowerBoundText, numberText } from './numbers.ts';

/** Few enough that a bracket fits in a lens. */
const BRIEF_DIGITS = 4;

/** A cost model shows its cost, and a value that is not proved optimal is not called so. */
function valueName({ objective }: Model, { valueInterval, upper, valueFunction }: Solution): string {
  const kind = valueInterval ? 'Measured' : upper !== null || valueFunction.origin === 'exact' ? 'Optimal' : 'Stated';
  return `${kind} ${objective === 'cost' ? 'cost' : 'value'}`;
}

/** `Optimal value 12.1`. */
export function valueText(model: Model, solution: Solution): string {
  const { value, valueInterval, upper, method, valueFunction } = solution;
  if (value === null) return 'Not solved up to the initial belief';
  if (valueInterval !== undefined) return `Measured ${earningsText(model, value, valueInterval)}`;
  if (upper !== null) return `${valueName(model, solution)} ${bracketText(...inOwnSense(model, [value, upper]))}`;
  if (valueFunction.origin === 'exact') return valueBriefly(model, solution);
  const stated = `${model.objective === 'cost' ? 'cost' : 'value'} ${valueFigure(model, solution)}`;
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
  const own = model.objective === 'cost' ? -value : value;
  if (valueInterval !== undefined) {
    const [low, high] = valueInterval;
    return `${numberText(own, tellingDigits(value, valueInterval))} ± ${boundText(Math.max(high - value, value - low), 2)}`;
  }
  if (upper !== null) {
    const [least, most] = inOwnSense(model, [value, upper]);
    if (!bracketText(least, most).startsWith('between')) return bracketText(least, most);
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
  const [noun, own] = model.objective === 'cost' ? ['cost', -mean] : ['value', mean];
  const digits = tellingDigits(mean, interval);
  const [middle, least, most] = [own, ...inOwnSense(model, interval)].map((figure) => numberText(figure, digits));
  return `${noun} ${middle} (95 % interval ${least} to ${most})`;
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
