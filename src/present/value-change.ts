// How an edit moved the value.

import type { Solution } from '../analysis/result.ts';
import type { Model } from '../model/model.ts';
import { valueError } from '../model/precision.ts';
import { numberText } from './numbers.ts';
import { inOwnSense, valueFigure } from './solution.ts';

/** What is remembered of a model's value. Its figures are in the model's own sense, so a cost is positive. */
export interface KnownValue {
  readonly objective: Model['objective'];
  readonly text: string;
  /** What it can truly be: a bracket, a 95 % interval, or the solver's error around it. */
  readonly range: readonly [number, number];
  /** If so, a difference can be stated. */
  readonly isSharp: boolean;
}

export function knownValueOf(model: Model, solution: Solution | null | undefined): KnownValue | null {
  if (!solution || solution.value === null) return null;
  const { value, valueInterval, upper, valueFunction } = solution;
  const error = valueError(valueFunction);
  const [least, most] = valueInterval ?? (upper === null ? [value - error, value + error] : [value, upper]);
  const text = valueFigure(model, solution);
  return { objective: model.objective, text, range: inOwnSense(model, [least, most]), isSharp: !text.includes(' ') };
}

/** `up 2 from 12.1`. A direction is given only where the two ranges are apart. */
export function changeText(before: KnownValue, now: KnownValue): string {
  if (before.objective !== now.objective) return `was a ${before.objective} of ${before.text}`;
  const areSharp = before.isSharp && now.isSharp;
  if (areSharp && before.text === now.text) return 'unchanged';
  const direction = now.range[0] > before.range[1] ? 'up' : now.range[1] < before.range[0] ? 'down' : null;
  if (direction === null) return `no clear change (was ${before.text})`;
  if (!areSharp) return `${direction} (was ${before.text})`;
  return `${direction} ${numberText(Math.abs(Number(now.text) - Number(before.text)))} from ${before.text}`;
}
