// Parameters of type TBL.

import { jointSize } from '../../model/model.ts';
import type { Span } from '../../support/finding.ts';
import { suggestion } from '../../support/names.ts';
import { counted, listed, quote } from '../../support/words.ts';
import { type Axis, valueIndex } from '../reading/axis.ts';
import { type Findings, refuse } from '../reading/findings.ts';
import { parseNumber } from '../reading/numbers.ts';
import { ANY, EACH, type Entry } from '../reading/overlay.ts';
import type { Word } from '../reading/token-stream.ts';
import { excuseForeign } from './foreign.ts';
import { childrenOf, eachWord, type Element, required, spanOf, wordsOf } from './xml.ts';

/** `variables` is empty for a reward, whose instances list only parents. */
export function readEntries(
  parameter: Element,
  parents: readonly Axis[],
  variables: readonly Axis[],
  findings: Findings,
): Entry[] {
  const axes = [...parents, ...variables];
  const tableName = variables.length === 0 ? 'ValueTable' : 'ProbTable';
  const entries: Entry[] = [];
  for (const element of childrenOf(parameter, ['Entry'], findings)) {
    findings.attempt(() => {
      const errorCount = findings.errorCount;
      const parts = childrenOf(element, ['Instance', tableName], findings, excuseForeign);
      if (findings.errorCount > errorCount) return;
      const pattern = readPattern(required(parts, 'Instance', element), axes);
      entries.push(readData(required(parts, tableName, element), pattern, axes, variables, findings));
    });
  }
  return entries;
}

function readPattern(instance: Element, axes: readonly Axis[]): number[] {
  const words = wordsOf(instance);
  if (axes.length === 0 && words.length === 1 && words[0].text === 'null') return [];
  if (words.length !== axes.length) {
    const names = listed(axes.map(({ name }) => name));
    refuse(
      'entry-length',
      `This instance needs ${counted(axes.length, 'value')} (${names}), but has ${words.length}.`,
      spanOf(instance),
    );
  }
  return words.map((word, at) => {
    if (word.text === '*' || word.text === '-') return word.text === '*' ? ANY : EACH;
    if (/^[\u2010-\u2015\u2212]$/.test(word.text))
      refuse('syntax', `${quote(word.text)} is a typographic dash: write "-".`, word);
    const owner = axes[at].indices.has(word.text) ? undefined : axes.find(({ indices }) => indices.has(word.text));
    if (owner === undefined || suggestion(word.text, axes[at].values) !== '')
      return valueIndex(axes[at], word.text, word);
    const order = `An instance goes in the order ${axes.map(({ name }) => name).join(' ')}.`;
    return refuse(
      'unknown-name',
      `${quote(word.text)} is a value of ${owner.name}, not of ${axes[at].name}. ${order}`,
      word,
    );
  });
}

/** SARSOP passes over a comma or semicolon that ends a number. Within one it may be a decimal comma, which is refused. */
function* numberWords(table: Element, findings: Findings): Generator<Word> {
  let isWarned = false;
  for (const word of eachWord(table)) {
    const last = word.text.at(-1);
    if (last !== ',' && last !== ';') {
      yield word;
      continue;
    }
    if (!isWarned)
      findings.warn('separator', `Numbers are separated by spaces. Each ${quote(last)} is passed over.`, word);
    isWarned = true;
    if (word.text.length > 1) yield { ...word, text: word.text.slice(0, -1) };
  }
}

function readData(
  table: Element,
  pattern: number[],
  axes: readonly Axis[],
  variables: readonly Axis[],
  findings: Findings,
): Entry {
  const { start, end } = spanOf(table);
  const stepped = axes.filter((_, at) => pattern[at] === EACH);
  const width = variables.length === 1 && pattern.at(-1) === EACH ? variables[0].values.length : 1;
  const hasRows = variables.length === 1 && jointSize(stepped) > width;
  const data: number[] = [];
  const rows: Span[] = [];
  let rowStart = start;
  for (const word of numberWords(table, findings)) {
    if (variables.length > 0 && /^(?:identity|uniform)$/i.test(word.text) && wordsOf(table).length === 1) {
      if (word.text.toLowerCase() === 'uniform') {
        return {
          start,
          end,
          pattern: pattern.map((value) => (value === EACH ? ANY : value)),
          data: 1 / jointSize(variables),
        };
      }
      if (
        variables.length === 1 &&
        pattern.at(-1) === EACH &&
        stepped.length === 2 &&
        stepped[0].values.length === width
      ) {
        return { start, end, pattern, data: 'identity' };
      }
      refuse(
        'syntax',
        '"identity" needs "-" for the variable itself, and for exactly one parent with as many values.',
        word,
      );
    }
    if (data.length % width === 0) rowStart = word.start;
    data.push(parseNumber(word.text, word));
    if (hasRows && data.length % width === 0) rows.push({ start: rowStart, end: word.end });
  }
  if (data.length !== jointSize(stepped)) {
    const reason =
      stepped.length === 0
        ? 'as its instance has no "-"'
        : `one for each value of ${listed(stepped.map(({ name }) => name))}`;
    refuse(
      'entry-length',
      `<${table.name}> needs ${counted(jointSize(stepped), 'number')}, ${reason}, but has ${data.length}.`,
      { start, end },
    );
  }
  if (hasRows) return { start, end, pattern, data, rows };
  return { start, end, pattern, data: stepped.length === 0 ? data[0] : data };
}
