import { suggestion } from '../../support/names.ts';
import { counted, quote } from '../../support/words.ts';
import { type Findings, refuse } from '../reading/findings.ts';
import { isWholeNumber, parseNumber, resemblesNumber } from '../reading/numbers.ts';
import type { Scanner, Token } from '../reading/scanner.ts';
import { type Axes, itemIndex } from './header.ts';
import { takeWords } from './statements.ts';

/** The weight of each state, after the word `start`. Their sum is not checked here. */
export function readStart(scanner: Scanner, axes: Axes, findings: Findings): number[] {
  const { values, indices } = axes.state;
  const mode = scanner.token.isWord ? scanner.take() : null;
  if (mode !== null && mode.text !== 'include' && mode.text !== 'exclude') {
    const hint = suggestion(mode.text, ['include', 'exclude']);
    refuse(
      'syntax',
      `Expected ":", "include:" or "exclude:" after "start", but found ${quote(mode.text)}.${hint}`,
      mode,
    );
  }
  scanner.expect(':');
  const words = takeWords(scanner, mode === null ? 'probabilities, a state or "uniform"' : 'states');
  const [first] = words;
  const span = scanner.since(first);

  const evenlyOver = (listed: readonly Token[], isIncluded: boolean): number[] => {
    const named = new Set(listed.map((word) => itemIndex(axes.state, word, axes)));
    const count = isIncluded ? named.size : values.length - named.size;
    if (count === 0) refuse('start', 'This excludes every state, so there is none to start in.', span);
    return values.map((_, state) => (named.has(state) === isIncluded ? 1 / count : 0));
  };

  if (mode !== null) return evenlyOver(words, mode.text === 'include');
  if (words.length === 1 && first.text.toLowerCase() === 'uniform' && !indices.has(first.text))
    return evenlyOver([], false);
  if (indices.has(first.text) || !resemblesNumber(first.text)) {
    const weights = evenlyOver(words, true);
    if (words.length > 1) {
      const message = `"start:" takes one state name. These ${words.length} are read as equally likely, which is written "start include:".`;
      findings.warn('start', message, span);
    }
    return weights;
  }
  if (words.length === 1 && isWholeNumber(first.text) && (values.length > 1 || first.text === '0')) {
    const weights = evenlyOver(words, true);
    if (axes.observation !== null) {
      const message = `This is read as the index of a state. pomdp-solve needs "start include: ${first.text}" for that.`;
      findings.warn('start', message, span);
    }
    return weights;
  }
  const weights = words.map((word) => parseNumber(word.text, word));
  if (weights.length !== values.length) {
    const message = `"start:" needs ${counted(values.length, 'number')}, one for each state, but has ${weights.length}.`;
    refuse('entry-length', message, span);
  }
  return weights;
}
