// The parser reads no DTD and knows only XML's five entities, so nothing outside the text is ever opened.

import { parseXml, XmlElement, XmlError, XmlText } from '@rgrove/parse-xml';
import type { Span } from '../../support/finding.ts';
import { LIMITS } from '../../support/limits.ts';
import { isSlipFor, suggestion } from '../../support/names.ts';
import { listed, quote } from '../../support/words.ts';
import { FILE_START, type Findings, refuse, refuseSize } from '../reading/findings.ts';
import type { Word } from '../reading/token-stream.ts';

export type Element = XmlElement;

/** An unclosed one runs to the end of the text, so that no part of it is searched twice. */
const PROSE =
  /<!\[CDATA\[.*?(?:\]\]>|$)|<!--.*?(?:-->|$)|<\?xml\s.*?(?:\?>|$)|<Description\s*>.*?(?:<\/Description\s*>|$)/gs;

/**
 * Real files have a bare `&` in their description, spaces before the declaration, and declarations that name the wrong
 * encoding. All that says nothing about the model is blanked, and odd spaces are made plain, with no offset moved.
 */
function withoutProse(text: string): string {
  return text
    .replace(PROSE, (prose) =>
      prose.startsWith('<![') || !/(?:-->|\?>|Description\s*>)$/.test(prose.slice(-40))
        ? prose
        : ' '.repeat(prose.length),
    )
    .replace(/[^\S \n\t]|[\u200b\u2060]/g, ' ');
}

export function parseDocument(text: string, rootName: string): Element {
  const source = withoutProse(text);
  let tags = 0;
  for (let at = source.indexOf('<'); at >= 0; at = source.indexOf('<', at + 1)) tags++;
  refuseSize('XML tags', tags, LIMITS.xmlTags, FILE_START);
  let root: Element;
  try {
    root = parseXml(source, { includeOffsets: true }).root!;
  } catch (error) {
    if (error instanceof RangeError)
      refuse('limit', `Elements are nested deeper than the limit of ${LIMITS.depth} levels.`, FILE_START);
    if (!(error instanceof XmlError)) throw error;
    refuseIfCutShort(source, rootName);
    refuseXml(error, source);
  }
  if (root.name !== rootName)
    refuse(
      'syntax',
      `Expected <${rootName}>, but found <${root.name}>.${suggestion(root.name, [rootName])}`,
      tagOf(root),
    );
  return root;
}

/** The parser would point at the start of an element that is not closed, which may be far from where the text stops. */
function refuseIfCutShort(source: string, rootName: string): void {
  const open: string[] = [];
  for (const [tag, slash, name] of source.matchAll(/<(\/?)([^\s<>/!?]+)(?:[\s/][^<>]*)?>/g)) {
    if (slash === '' && !tag.endsWith('/>')) open.push(name);
    // An end tag that does not fit is the earlier mistake, and so is whatever lies within a whole document.
    else if (slash !== '' && (open.pop() !== name || open.length === 0)) return;
  }
  if (open.length === 0 || !isSlipFor(open[0], rootName)) return;
  const end = source.trimEnd().length;
  const message = `The file ends early, inside <${open.at(-1)}>. It may have been cut short when it was written or copied.`;
  refuse('cut-short', message, { start: end - 1, end });
}

function refuseXml(error: XmlError, source: string): never {
  // The parser counts code points.
  let start = 0;
  for (let seen = 0; seen < error.pos && start < source.length; seen++)
    start += source.codePointAt(start)! > 0xffff ? 2 : 1;
  const cause = error.message.slice(0, error.message.indexOf(' (line ')).replaceAll('`', '"').slice(0, 200);
  const near = source.slice(start, start + 1);
  const hint = /[\u2018-\u201f]/.test(near)
    ? ` ${quote(near)} is a typographic quotation mark: write a plain one.`
    : '';
  refuse('xml', `This is not well-formed XML. ${cause}.${hint}`, { start, end: start + near.length });
}

/** The name in an element's opening tag. */
export function tagOf({ start, name }: Element): Span {
  return { start: start + 1, end: start + 1 + name.length };
}

export function spanOf({ start, end }: Element): Span {
  return { start, end: Number.isFinite(end) ? end : start };
}

/** The child elements, which must have one of the names. Another is only a warning if `excuse` says why. */
export function childrenOf(
  parent: Element,
  names: readonly string[],
  findings: Findings,
  excuse?: (child: Element) => string | null,
): Element[] {
  const elements: Element[] = [];
  for (const child of parent.children) {
    if (child instanceof XmlText && /\S/.test(child.text)) {
      const [word] = wordsIn(child);
      findings.warn(
        'stray-text',
        `The text ${quote(child.text.trim())} has no meaning in <${parent.name}>, and is not read.`,
        word,
      );
    }
    if (!(child instanceof XmlElement)) continue;
    if (names.includes(child.name)) {
      elements.push(child);
      continue;
    }
    const slip = suggestion(child.name, names);
    const warning = slip === '' && excuse?.(child);
    if (warning) findings.warn('foreign-element', warning, tagOf(child));
    else {
      const expected = names.length === 0 ? '' : ` It holds ${listed(names.map((name) => `<${name}>`))}.`;
      findings.error(
        'unknown-element',
        `<${child.name}> cannot stand in <${parent.name}>.${slip || expected}`,
        tagOf(child),
      );
    }
  }
  return elements;
}

export function optional(children: readonly Element[], name: string): Element | undefined {
  const [first, second] = children.filter((child) => child.name === name);
  if (second !== undefined) refuse('duplicate', `<${name}> was already given.`, tagOf(second));
  return first;
}

export function required(children: readonly Element[], name: string, parent: Element): Element {
  return optional(children, name) ?? refuse('missing-element', `<${parent.name}> needs a <${name}>.`, tagOf(parent));
}

/** An unknown attribute may stand for one that is missing, and leaving out `fullyObs` or `type` changes the model. */
export function checkAttributes(element: Element, names: readonly string[], findings: Findings): void {
  for (const name in element.attributes) {
    if (names.includes(name) || name.includes(':')) continue;
    const message = `<${element.name}> has no attribute ${quote(name)}.`;
    if (names.some((known) => !(known in element.attributes)))
      refuse('unknown-attribute', message + suggestion(name, names), tagOf(element));
    findings.warn('foreign-attribute', `${message} It is not read.`, tagOf(element));
  }
}

export function attribute(element: Element, name: string): string {
  return (
    element.attributes[name]?.trim() ||
    refuse('missing-attribute', `<${element.name}> needs the attribute "${name}".`, tagOf(element))
  );
}

/** The element's text, word by word. */
export function* eachWord(element: Element): Generator<Word> {
  for (const child of element.children) {
    if (child instanceof XmlElement) refuse('unknown-element', `<${element.name}> holds only text.`, tagOf(child));
    if (child instanceof XmlText) yield* wordsIn(child);
  }
}

export function wordsOf(element: Element): Word[] {
  return [...eachWord(element)];
}

export function onlyWord(element: Element, expected: string): Word {
  const words = wordsOf(element);
  if (words.length !== 1) refuse('syntax', `<${element.name}> must hold ${expected}.`, words[1] ?? tagOf(element));
  return words[0];
}

function* wordsIn({ text, start, end }: XmlText): Generator<Word> {
  // An entity or a CDATA section moves the offsets, and then each word points at the whole text.
  const isVerbatim = end - start === text.length;
  const pattern = /\S+/g;
  for (let match = pattern.exec(text); match !== null; match = pattern.exec(text)) {
    yield isVerbatim
      ? { text: match[0], start: start + match.index, end: start + pattern.lastIndex }
      : { text: match[0], start, end };
  }
}
