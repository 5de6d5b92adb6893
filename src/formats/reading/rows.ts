import { ROW_SUM_TOLERANCE } from '../../model/conditional.ts';
import type { Distribution } from '../../model/model.ts';
import { sum } from '../../model/vector-math.ts';
import type { Span } from '../../support/finding.ts';
import { listed, rounded } from '../../support/words.ts';
import { type Axis, VALUES_NAMED } from './axis.ts';
import type { Findings } from './findings.ts';

/** A distribution as the file states it: its non-zero weights, by ascending value. */
export interface Row {
  readonly values: readonly number[];
  readonly weights: readonly number[];
}

export function sparseRow(size: number, weightOf: (value: number) => number): Row {
  const values: number[] = [];
  const weights: number[] = [];
  for (let value = 0; value < size; value++) {
    const weight = weightOf(value);
    if (weight === 0) continue;
    values.push(value);
    weights.push(weight);
  }
  return { values, weights };
}

export function totalOf({ weights }: Row): number {
  return sum(weights);
}

/** Other tools' files often have rows rounded to three or four places, which SARSOP takes as they are. */
const ROUNDED_ROW_TOLERANCE = 1e-3 + 1e-12;

/** A sum that is only `rounded` is rescaled too, but with a warning. */
export function judgeSum(total: number): 'one' | 'rounded' | 'wrong' {
  const error = Math.abs(total - 1);
  return error <= ROW_SUM_TOLERANCE ? 'one' : error <= ROUNDED_ROW_TOLERANCE ? 'rounded' : 'wrong';
}

export function judgeRow(row: Row): ReturnType<typeof judgeSum> {
  return row.weights.every((weight) => weight > 0) ? judgeSum(totalOf(row)) : 'wrong';
}

/** For a sum that is not 1. `detail` goes after it, and `advice` after the sentence of an error. */
export function reportSum(
  findings: Findings,
  total: number,
  subject: string,
  span: Span,
  detail = '',
  advice = '',
): void {
  const message = `${subject} sum to ${rounded(total)}, not 1${detail}.`;
  if (judgeSum(total) === 'wrong') findings.error('distribution-sum', message + advice, span);
  else findings.warn('rounded-row', `${message} They are rescaled.`, span);
}

/** `subject` is such as `The transition probabilities for state = left`. */
export function reportRow(findings: Findings, row: Row, axis: Axis, subject: string, span: Span, advice = ''): void {
  const negative = row.weights.findIndex((weight) => weight < 0);
  if (negative >= 0) {
    const cell = `${rounded(row.weights[negative])} for ${axis.name} = ${axis.values[row.values[negative]]}`;
    findings.error('probability-range', `${subject} include ${cell}. A probability cannot be negative.`, span);
    return;
  }
  const cells = row.values
    .slice(0, VALUES_NAMED)
    .map((value, at) => `${axis.values[value]}: ${rounded(row.weights[at])}`);
  const listing = cells.length === 0 ? '' : ` (${listed(cells, 'and', row.values.length)})`;
  reportSum(findings, totalOf(row), subject, span, listing, advice);
}

/** A sum this close to 1 is only the rounding of the addition, and the file's own digits are kept. */
const ROUNDING = 1e-14;

const DOUBLE = new Float64Array(1);
const HALVES = new Int32Array(DOUBLE.buffer);

function mix(hash: number, bits: number): number {
  const mixed = Math.imul(hash ^ bits, 0x85ebca6b);
  return mixed ^ (mixed >>> 15);
}

/** The leaves of one table: rows rescaled to sum to 1, each stored once. */
export class RowPool {
  readonly leaves: Distribution[] = [];
  private readonly byHash = new Map<number, number[]>();

  add(row: Row): number {
    const total = totalOf(row);
    const { values, weights } = row;
    const probabilities = Math.abs(total - 1) < ROUNDING ? weights : weights.map((weight) => weight / total);
    let hash = 0;
    for (let at = 0; at < values.length; at++) {
      DOUBLE[0] = probabilities[at];
      hash = mix(mix(mix(hash, values[at]), HALVES[0]), HALVES[1]);
    }
    const alike = this.byHash.get(hash >> 1) ?? [];
    const same = alike.find((leaf) => {
      const known = this.leaves[leaf];
      return (
        known.values.length === values.length &&
        values.every((value, at) => known.values[at] === value && known.probabilities[at] === probabilities[at])
      );
    });
    if (same !== undefined) return same;
    this.byHash.set(hash >> 1, [...alike, this.leaves.length]);
    return this.leaves.push({ values, probabilities }) - 1;
  }
}
