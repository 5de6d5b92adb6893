// Names the cause of text that is no part of the language: pasted from a paper, or a habit from another language.

import type { Span } from '../../support/finding.ts';
import { LIMITS } from '../../support/limits.ts';
import { codePointText, grouped } from '../../support/words.ts';
import { type Advice, type Issues, replacement } from '../findings.ts';
import type { Lexeme } from './scanner.ts';

const LOOKALIKES: readonly { signs: readonly string[]; called: string; text: string }[] = [
  { signs: [...'−–—‐‑‒'], called: 'a typographic minus or dash', text: '-' },
  { signs: [...'′’‘´`‵ʹʼ'], called: 'a typographic prime', text: "'" },
  { signs: [...'“”„«»'], called: 'a typographic quotation mark', text: '"' },
  { signs: [...'×·⋅∗'], called: 'a typographic multiplication sign', text: '*' },
  { signs: [...'÷⁄∕'], called: 'a typographic division sign', text: '/' },
  { signs: [...'∼˜'], called: 'a typographic tilde', text: '~' },
  { signs: ['≤'], called: 'a typographic comparison', text: '<=' },
  { signs: ['≥'], called: 'a typographic comparison', text: '>=' },
  { signs: ['≠'], called: 'a typographic comparison', text: '!=' },
  { signs: [...'⇒→'], called: 'a typographic arrow', text: '=>' },
  { signs: [...'…‥'], called: 'a typographic ellipsis', text: '..' },
  { signs: ['&&', '&', '∧'], called: 'not an operator here', text: 'and' },
  { signs: ['||', '|', '∨'], called: 'not an operator here', text: 'or' },
  { signs: ['!', '¬'], called: 'not an operator here', text: 'not' },
];

export function reportStrayText(issues: Issues, source: string, { text, start, end }: Lexeme): void {
  if (text.length >= LIMITS.name && !/^[/#]/.test(text)) {
    return issues.add(
      'limit',
      { start, end },
      `A name must be shorter than the limit of ${grouped(LIMITS.name)} characters.`,
    );
  }
  const { message, span, fix } = adviceOnText(source, text, { start, end });
  issues.add('syntax', span, message, fix);
}

/** A word that replaces a sign needs spaces between it and its neighbours. */
function apart(source: string, { start, end }: Span, meant: string): string {
  const gap = (neighbour = ' '): string => (/^[a-z]/.test(meant) && /[^\s(]/.test(neighbour) ? ' ' : '');
  return gap(source[start - 1]) + meant + gap(source[end]);
}

function adviceOnText(source: string, text: string, span: Span): Advice {
  const opening = (length: number): Span => ({ start: span.start, end: span.start + length });
  if (text.startsWith('/*')) return { span: opening(2), message: 'This comment is never closed with `*/`.' };
  if (text.startsWith('"')) return { span, message: 'This quoted name is not closed on its line.' };
  if (text.startsWith('#')) {
    return { span: opening(1), message: 'A comment starts with `//`, not `#`.', fix: replacement(opening(1), '//') };
  }
  if (text === ';') return { span, message: 'Lines need no `;`.', fix: replacement(span, '', 'Remove it') };
  if (text === '?') return { span, message: '`?` is not an operator here. Write if condition then a else b.' };
  if (text === '.') {
    const isRange = source[span.start - 1] === '.';
    return {
      span,
      message: isRange ? 'A range has two dots: 1..N.' : 'A name has no dot. A value goes by itself: left.',
    };
  }
  if (text === '%' && /(?:^|[\r\n])[ \t]*$/.test(source.slice(Math.max(0, span.start - 80), span.start))) {
    return { span, message: 'A comment starts with `//`, not `%`.', fix: replacement(span, '//') };
  }
  if (text === '%') return { span, message: '`%` is not an operator here. Write mod(a, b), or 0.05 for 5%.' };
  const plain = text.normalize('NFKC');
  const lookalike =
    LOOKALIKES.find(({ signs }) => signs.includes(text)) ??
    (plain !== text && /^[!-~]$/.test(plain) ? { called: 'a typographic form', text: plain } : undefined);
  if (lookalike !== undefined) {
    const meant = lookalike.text;
    const fix = replacement(span, apart(source, span, meant), `Change to ${meant}`);
    return { span, message: `\`${text}\` is ${lookalike.called}. Write \`${meant}\`.`, fix };
  }
  const code = codePointText(text);
  const shown = /[\p{C}\p{M}]/u.test(text) ? code : `\`${text}\` (${code})`;
  return { span, message: `The character ${shown} can stand only in a comment or in a name in double quotes.` };
}
