// What a sweep can vary in a model, with values to offer for each.
import type * as ast from '../../src/language/generated/ast.ts';
import type { Model } from '../../src/model/model.ts';
import { rounded } from '../../src/support/words.ts';
import { isTiming } from '../../src/sweep/points.ts';
import type { Source } from '../documents/source.ts';
import type { Sweepable } from '../protocol.ts';

/** An offered range has about this many steps on each side of the present value. */
const STEPS_EACH_WAY = 4;
/** Up to this, a whole number is probably a size, of which a little more can take far longer. */
const SMALL_COUNT = 10;
/** A number between 0 and 1 is probably a probability, so its range ends at 1. */
const WIDEST_STEP_OF_SHARE = 0.1;

export function constantsIn({ syntax }: Source): ast.Constant[] {
  return (syntax?.declarations ?? []).filter(
    (node): node is ast.Constant => node.$type === 'Constant' && !isTiming(node.name),
  );
}

/** 1, 2 or 5 times a power of 10, and at most the given size. */
function roundStep(most: number): number {
  const unit = 10 ** Math.floor(Math.log10(most));
  return unit * ([5, 2].find((factor) => factor * unit <= most) ?? 1);
}

function valuesAround(value: number): string {
  if (value === 0) return '0..1:0.1';
  if (Number.isInteger(value) && value > 0 && value <= SMALL_COUNT) return `${Math.max(1, value - 2)}..${value + 2}`;
  const isShare = value > 0 && value < 1;
  const step = roundStep(Math.min(Math.abs(value) / STEPS_EACH_WAY, isShare ? WIDEST_STEP_OF_SHARE : Infinity));
  const room = isShare ? Math.floor(Number(rounded((1 - value) / step))) : Infinity;
  const [from, to] = [value - STEPS_EACH_WAY * step, value + Math.min(room, STEPS_EACH_WAY) * step];
  const startsAtZero = Math.abs(from) < step / 2;
  return `${rounded(startsAtZero ? step : from)}..${rounded(to)}:${rounded(step)}`;
}

/** Empty for a constant that is worked out from others. */
function offerFor({ value }: ast.Constant): string {
  if (value.$type === 'Truth') return 'false,true';
  const number = Number(value.$cstNode!.text);
  return Number.isFinite(number) ? valuesAround(number) : '';
}

export function sweepablesOf(source: Source, { horizon }: Model): Sweepable[] {
  return [
    ...constantsIn(source).map((constant) => ({ name: constant.name, offer: offerFor(constant) })),
    { name: 'horizon', offer: horizon === null ? '1..5,infinite' : valuesAround(horizon) },
    { name: 'discount', offer: '0.5,0.7,0.8,0.9,0.95' },
  ];
}
