// pomdp-solve's .alpha: for each vector, its action's index and a number for each state. Costs are negated there too.

import type { Model } from '../../model/model.ts';
import type { AlphaVector } from '../../model/value-function.ts';
import { counted } from '../../support/words.ts';
import { FILE_START, refuse } from '../reading/findings.ts';
import { isWholeNumber, parseNumber } from '../reading/numbers.ts';
import { Scanner } from '../reading/scanner.ts';
import { decimalText, Lines } from '../writing/output.ts';
import { actionIndex, OTHER_MODEL } from './fields.ts';

/** The length of the first vector, where that has a line of its own as pomdp-solve writes it. */
export function firstLength(text: string): number {
  const scanner = new Scanner(text, '');
  scanner.take();
  let length = 0;
  for (; !scanner.atEnd && scanner.token.startsLine === (length === 0); length++) scanner.take();
  return length;
}

export function readAlpha(text: string, model: Model, states: number): AlphaVector[] {
  const scanner = new Scanner(text, '');
  const vectors: AlphaVector[] = [];
  // Line breaks mean nothing to pomdp-solve. But its layout tells vectors of another length from more or fewer vectors.
  const isLaidOut = scanner.peek().startsLine;
  const atAction = (): boolean =>
    scanner.token.startsLine &&
    isWholeNumber(scanner.token.text) &&
    scanner.peek().startsLine &&
    !scanner.previous.startsLine;
  while (!scanner.atEnd) {
    const head = scanner.take();
    const values: number[] = [];
    const goesOn = (): boolean =>
      values.length < states ? !(isLaidOut && atAction()) : isLaidOut && !scanner.token.startsLine;
    while (!scanner.atEnd && goesOn()) values.push(parseNumber(scanner.token.text, scanner.take()));
    if (values.length !== states) {
      const cause = vectors.length === 0 ? OTHER_MODEL : 'The file is damaged or cut short.';
      refuse(
        'policy-size',
        `This vector has ${counted(values.length, 'number')}, but the model has ${counted(states, 'state')}. ${cause}`,
        head,
      );
    }
    vectors.push({ action: actionIndex(head, model), values: Float64Array.from(values), successors: null });
  }
  return vectors.length > 0 ? vectors : refuse('empty-list', 'The file holds no vector.', FILE_START);
}

/** Keeps the padding apart from a large value, which is written with fifteen digits. */
const PADDING_MARGIN = 1e-3;

/** A vector of one visible value is padded, at the states of the others, with a value below all that occur. */
export function writeAlpha(sets: readonly { vectors: readonly AlphaVector[] }[]): string {
  let least = Infinity;
  for (const { vectors } of sets)
    for (const { values } of vectors) least = values.reduce((a, b) => Math.min(a, b), least);
  const padding = `${decimalText(Math.floor(least - PADDING_MARGIN * Math.abs(least)) - 1)} `;
  const lines = new Lines();
  sets.forEach(({ vectors }, seen) => {
    for (const { action, values } of vectors) {
      const [before, after] = [seen, sets.length - 1 - seen].map((count) => padding.repeat(count * values.length));
      lines.add(`${action}\n${before}${Array.from(values, decimalText).join(' ')} ${after}\n`);
    }
  });
  return lines.toString();
}
