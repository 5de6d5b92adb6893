import type { Span } from '../../support/finding.ts';
import { LIMITS } from '../../support/limits.ts';
import { quote } from '../../support/words.ts';
import { refuse } from './findings.ts';

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

const NEAR_MISSES: readonly { readonly pattern: RegExp; readonly cause: string }[] = [
  {
    pattern: /^(?=.*[\u2010-\u2015\u2212\uff0d])[\d.eE+\u2010-\u2015\u2212\uff0d-]+$/,
    cause: 'has a typographic minus or dash: write "-"',
  },
  { pattern: /^[+-]?\d*,\d+(?:[eE][+-]?\d+)?$/, cause: 'has a comma: write a decimal point, and no digit grouping' },
  { pattern: /^[+-]?[\d.][\d.eE+-]*[,;]/, cause: 'has a comma or semicolon: separate numbers by spaces' },
  { pattern: /^[\d.]+%$/, cause: 'is a percentage: write a decimal, such as 0.25' },
  { pattern: /^[+-]?[\d.]+\/[\d.]+$/, cause: 'is a fraction: write a decimal, such as 0.25' },
  { pattern: /^[+-]?(?:nan|inf|infinity)$/i, cause: 'is not a finite number' },
];

export function isNumber(word: string): boolean {
  return NUMBER.test(word);
}

export function isWholeNumber(word: string): boolean {
  return /^\d+$/.test(word);
}

/** Whether the word is a number or a failed attempt at one. */
export function resemblesNumber(word: string): boolean {
  return (
    /^[+\-\u2010-\u2015\u2212\uff0d]?[.,]?\d/.test(word) || /^(?:[+\-\u2212]|[+-]?(?:nan|inf|infinity))$/i.test(word)
  );
}

export function parseNumber(word: string, span: Span): number {
  if (!isNumber(word)) {
    const cause = NEAR_MISSES.find(({ pattern }) => pattern.test(word))?.cause ?? 'is not a number';
    refuse('number', `${quote(word)} ${cause}.`, span);
  }
  const value = Number(word);
  return withinSize(value, span);
}

/** Any number may be a reward, so all keep to the limit on those. */
export function withinSize(value: number, span: Span): number {
  if (Math.abs(value) <= LIMITS.reward) return value + 0;
  return refuse('number', `This number is too large: the limit is ${LIMITS.reward}.`, span);
}
