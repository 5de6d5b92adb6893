// The two syntaxes of SARSOP's .policy, read as far as their numbers.

import type { Span } from '../../support/finding.ts';
import { counted, quote } from '../../support/words.ts';
import { Findings, refuse } from '../reading/findings.ts';
import { attribute, childrenOf, type Element, parseDocument, required, tagOf, wordsOf } from '../pomdpx/xml.ts';
import { Scanner } from '../reading/scanner.ts';
import type { Word } from '../reading/token-stream.ts';
import { wholeNumber } from './fields.ts';

export interface Plane {
  readonly action: Word;
  /** The joint index of the visible variables. */
  readonly seen: number;
  /** All of its values, or in a sparse plane pairs of an index and a value. */
  readonly fields: readonly Word[];
  readonly isSparse: boolean;
}

export interface Planes {
  /** Only XML states it. */
  readonly shape: { readonly length: number; readonly sets: number; readonly span: Span } | null;
  readonly planes: Iterable<Plane>;
}

export function xmlPlanes(text: string): Planes {
  const children = (parent: Element, names: readonly string[]): Element[] => {
    const findings = new Findings();
    const elements = childrenOf(parent, names, findings);
    const [first] = findings.list();
    return first === undefined ? elements : refuse(first.code, first.message, first.span);
  };
  const field = (element: Element, name: string): Word => ({ text: attribute(element, name), ...tagOf(element) });
  const root = parseDocument(text, 'Policy');
  const list = required(children(root, ['AlphaVector']), 'AlphaVector', root);
  const [length, sets] = ['vectorLength', 'numObsValue'].map((name) => wholeNumber(field(list, name), name));
  const vectors = children(list, ['Vector', 'SparseVector']);
  if ('numVectors' in list.attributes) checkCount(field(list, 'numVectors'), vectors.length, 'vector');
  function* planes(): Generator<Plane> {
    for (const vector of vectors) {
      const isSparse = vector.name === 'SparseVector';
      const fields = isSparse ? children(vector, ['Entry']).flatMap(pairOf) : wordsOf(vector);
      yield {
        action: field(vector, 'action'),
        seen: wholeNumber(field(vector, 'obsValue'), 'obsValue'),
        fields,
        isSparse,
      };
    }
  }
  return { shape: { length, sets, span: tagOf(list) }, planes: planes() };
}

function pairOf(entry: Element): Word[] {
  const words = wordsOf(entry);
  return words.length === 2 ? words : refuse('entry-length', '<Entry> must hold an index and a value.', tagOf(entry));
}

function checkCount(stated: Word, found: number, noun: string): void {
  if (wholeNumber(stated, 'a count') === found) return;
  refuse(
    'policy-size',
    `The file announces ${stated.text}, but has ${counted(found, noun)} here. It is damaged or cut short.`,
    stated,
  );
}

/** A key can be several words, as `observed state val` is. */
const LONGEST_KEY = 40;

/** The older syntax, which ZMDP writes too: `{ planes => [ { action => 0, entries => [ 0, 1.5 ] } ] }`. */
export function bracePlanes(text: string): Planes {
  const scanner = new Scanner(text, '{}[],=>');
  const list = (open: string, close: string, readItem: () => void): void => {
    scanner.expect(open);
    while (!scanner.accept(close)) {
      readItem();
      if (scanner.token.text !== close) scanner.expect(',');
    }
  };
  /** Gives the plain values by their keys, and leaves the one list to `readItem`. */
  const record = (keys: readonly string[], listKey: string, readItem: () => void): Map<string, Word> => {
    const values = new Map<string, Word>();
    list('{', '}', () => {
      const first = scanner.word('a key');
      let key = first.text;
      while (scanner.token.isWord && key.length < LONGEST_KEY) key += ` ${scanner.take().text}`;
      if (key !== listKey && !keys.includes(key))
        refuse('syntax', `Expected ${[...keys, listKey].join(', ')}, but found ${quote(key)}.`, first);
      scanner.expect('=');
      scanner.expect('>');
      if (key === listKey) list('[', ']', readItem);
      else values.set(key, scanner.word('a value'));
    });
    return values;
  };
  const planes: Plane[] = [];
  const header = record(['policyType', 'numPlanes'], 'planes', () => {
    const open = scanner.token;
    const fields: Word[] = [];
    const values = record(['action', 'observed state val', 'numEntries'], 'entries', () =>
      fields.push(scanner.word('a number')),
    );
    const [action, seen, count] = ['action', 'observed state val', 'numEntries'].map((key) => values.get(key));
    if (action === undefined || fields.length % 2 === 1)
      refuse('syntax', 'A plane needs an action, and entries in pairs of an index and a value.', open);
    if (count !== undefined) checkCount(count, fields.length / 2, 'pair');
    planes.push({ action, seen: seen ? wholeNumber(seen, 'the observed state') : 0, fields, isSparse: true });
  });
  if (!scanner.atEnd) scanner.unexpected('the end of the file');
  if (header.has('numPlanes')) checkCount(header.get('numPlanes')!, planes.length, 'plane');
  return { shape: null, planes };
}
